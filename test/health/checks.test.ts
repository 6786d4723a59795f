// Each check, on frames that are written down and not simulated, so that the right answer is known.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { HealthMonitor } from '../../core/health/monitor.ts';
import { positionOf, type Vector3 } from '../../core/linalg/vector3.ts';
import { ResolvedScene } from '../../core/project/resolved-scene.ts';
import type { Obstacle, ObstacleShape } from '../../core/scene/obstacles/obstacle.ts';
import { obstacleAt } from '../../core/scene/obstacles/obstacle.ts';
import { parseScene } from '../../core/scene/schema.ts';
import { CUBE, SHAPES } from '../support/obstacles.ts';

type Shape = (rest: Vector3, seconds: number, vertex: number) => number[];

interface Setting {
  scene?: object;
  sequence?: object;
  obstacles?: Obstacle[];
  frames?: number;
  obeysMaterial?: boolean;
}

/** A sheet of 0.4 m, with its vertices 0.1 m apart. */
function inspect(shape: Shape, setting: Setting = {}) {
  const { obstacles = [], frames = 2, obeysMaterial = true } = setting;
  const scene = parseScene({
    mesh: { kind: 'sheet', resolution: 5, size: 0.4 },
    material: { fabric: 'woven-cotton' },
    sequences: [{ name: 'a', frames, motion: { kind: 'still' }, ...setting.sequence }],
    ...setting.scene,
  });
  const resolved = new ResolvedScene(scene, () => expect.unreachable());
  const cloth = { ...resolved.cloth, obstacles };
  const monitor = new HealthMonitor({ cloth, track: resolved.sequence('a').track, obeysMaterial });
  for (let frame = 0; frame < frames; frame++) {
    const points = Array.from({ length: 25 }, (_, vertex) =>
      shape(positionOf(cloth.mesh.positions, vertex), frame / 60, vertex),
    );
    monitor.see(Float64Array.from(points.flat()), Float64Array.of(0));
  }
  return monitor.findings();
}

const kinds = (shape: Shape, setting?: Setting) => inspect(shape, setting).map(({ kind }) => kind);
const still: Shape = (rest) => rest;
const HELD = { grasps: [{ name: 'g', vertices: [0] }] };
const open = (...points: number[]): ObstacleShape => ({
  kind: 'mesh',
  mesh: { positions: Float64Array.from(points), triangles: Uint32Array.of(0, 1, 2) },
});

describe('overstretch', () => {
  const scaled = (factor: number, fabric: string, more?: Setting) =>
    kinds(([x, y, z]) => [factor * x, y, z], { scene: { material: { fabric } }, ...more });

  test('depends on the material', () => {
    expect(scaled(1.1, 'woven-cotton')).toEqual([]);
    expect(scaled(1.3, 'woven-cotton')).toEqual(['overstretch']);
    expect(scaled(1.3, 'jersey')).toEqual([]);
    expect(scaled(2.5, 'jersey')).toEqual(['overstretch']);
  });

  test('is not compression', () => expect(scaled(0.3, 'woven-cotton')).toEqual([]));

  test('of an unknown material begins at twice the length', () => {
    expect(scaled(1.9, 'denim', { obeysMaterial: false })).toEqual([]);
    expect(scaled(2.1, 'denim', { obeysMaterial: false })).toEqual(['overstretch']);
  });

  test('is shown at its worst', () => {
    const pulled: Shape = ([x, y, z], time, vertex) => [
      vertex === 4 ? x + 0.2 * Math.sin(Math.PI * time) : x,
      y,
      z,
    ];
    expect(inspect(pulled, { frames: 60 })).toMatchObject([
      {
        frame: 30,
        place: [expect.closeTo(0.45), 0, 0],
        message: expect.stringContaining('by 200%'),
      },
    ]);
  });
});

describe('penetration', () => {
  const against = (center: Vector3, shape: ObstacleShape) =>
    inspect(still, { obstacles: [obstacleAt(center, shape)] });

  test('a thin rod is found wherever it passes between the vertices', () => {
    const inside = fc.double({ min: 0.01, max: 0.39, noNaN: true });
    fc.assert(
      fc.property(inside, inside, (x, y) => {
        const [{ kind, place }] = against([x, y, 0], {
          kind: 'capsule',
          radius: 0.0015,
          length: 1,
        });
        expect(kind).toBe('penetration');
        expect(Math.hypot(place[0] - x, place[1] - y)).toBeLessThan(0.0015);
      }),
      { numRuns: 25 },
    );
  });

  test.each(
    SHAPES.map((shape, at) => [shape.kind, shape, [0, 0.2, 0.15, 0.27, 0.15][at]] as const),
  )('cloth may lie on a %s, but not 3 mm in it', (kind, shape, top) => {
    expect(against([0.23, 0.26, -top], shape)).toEqual([]);
    expect(against([0.23, 0.26, 0.003 - top], shape)).toMatchObject([
      { kind: 'penetration', frame: 0, message: expect.stringContaining(`${kind} 1 in 2 frames`) },
    ]);
  });

  test("an open mesh's tip is found in the middle of a triangle", () => {
    const spike = open(0, 0, 0.01, -0.005, 0, -0.1, 0.005, 0, -0.1);
    expect(against([0.13, 0.16, 0], spike)).toMatchObject([{ kind: 'penetration' }]);
    expect(against([0.13, 0.16, -0.011], spike)).toEqual([]);
  });

  test('a closed mesh has an inside, and an open one has none', () => {
    const room = { ...CUBE, positions: CUBE.positions.map((value) => 10 * value) };
    expect(against([0, 0, 0], { kind: 'mesh', mesh: room })).toMatchObject([
      { kind: 'penetration' },
    ]);
    const mesh = { ...room, triangles: room.triangles.subarray(3) };
    expect(against([0, 0, 0], { kind: 'mesh', mesh })).toEqual([]);
  });

  test('an obstacle is followed as it moves and turns', () => {
    const lying = [Math.SQRT1_2, 0, 0, Math.SQRT1_2];
    const poses = [
      ...[0.25, 0.25, -0.3, ...lying],
      ...[0.25, 0.25, -0.1, ...lying],
      ...[0.25, 0.25, -0.1, 0, 0, 0, 1],
    ];
    const rod = {
      shape: { kind: 'capsule', radius: 0.01, length: 0.4 },
      friction: 0,
      poses,
    } as const;
    expect(inspect(still, { obstacles: [rod], frames: 3 })).toMatchObject([
      { frame: 2, place: [expect.closeTo(0.25, 1), expect.closeTo(0.25, 1), expect.closeTo(0)] },
    ]);
  });
});

test.each([
  { kind: 'box', size: [2, 2, 0.002] } as ObstacleShape,
  open(-2, -2, 0, 4, -2, 0, -2, 4, 0),
])('a grasp that passes a thin $kind between two frames is found', (plate) => {
  const sinking: Shape = ([x, y], time) => [x, y, -3 * time];
  const obstacles = [obstacleAt([0, 0, -0.075], plate)];
  expect(inspect(sinking, { scene: HELD, obstacles, frames: 4 })).toMatchObject([
    { kind: 'grasp-in-obstacle', frame: 2, grasp: 0 },
  ]);
});

test('a grasp may close on its vertices, but not far from them', () => {
  const grips = [0.05, 0.1].map((time, at) => ({ grasp: 'g', time, closed: at === 1 }));
  const slid = (by: number) =>
    kinds(([x, y, z], time) => [time > 0.06 ? x + by : x, y, z], {
      scene: HELD,
      sequence: { grips },
      frames: 10,
    });
  expect([slid(0.01), slid(0.05)]).toEqual([[], ['distant-grasp']]);
});

test('a crossing is a problem with self-collision, and a note without', () => {
  const tucked: Shape = (rest, time, vertex) => {
    if (time === 0) return rest;
    return { 0: [0.25, 0.27, -0.02], 1: [0.1, 0, 0.05], 5: [0, 0.1, 0.05] }[vertex] ?? rest;
  };
  for (const selfCollision of [true, false]) {
    const found = inspect(tucked, { scene: { selfCollision } });
    expect(found.filter(({ kind }) => kind === 'self-intersection')).toMatchObject([
      { frame: 1, isNote: !selfCollision },
    ]);
  }
});

describe('falling', () => {
  const dropped =
    (lowest: number): Shape =>
    ([x, y], time) => [x, y, Math.max(lowest, -4.9 * time ** 2)];
  const floorAt = (height: number) => [obstacleAt([0, 0, height], { kind: 'floor' })];

  test('with nothing below is a problem', () => {
    const obstacles = [obstacleAt([2, 0, -1], { kind: 'sphere', radius: 0.2 })];
    expect(kinds(dropped(-Infinity), { frames: 60, obstacles })).toEqual(['fell-away']);
  });

  test('towards a floor, or in a grasp, is none', () => {
    expect(kinds(dropped(-2), { frames: 60, obstacles: floorAt(-2) })).toEqual([]);
    expect(kinds(dropped(-20), { frames: 60, obstacles: floorAt(-20) })).toEqual([]);
    expect(kinds(dropped(-Infinity), { frames: 60, scene: HELD })).toEqual([]);
  });
});

describe('rest', () => {
  const swing =
    (decay: number): Shape =>
    ([x, y], time) => {
      const angle = 0.5 * Math.exp(-decay * time) * Math.cos(6 * time);
      return [x, y * Math.sin(angle), -y * Math.cos(angle)];
    };
  const twitch: Shape = ([x, y, z], time, vertex) => [
    x,
    y,
    vertex === 12 && Math.round(60 * time) % 40 === 0 ? 0.01 : z,
  ];
  const long = { frames: 400, scene: HELD };

  test('a swing that dies down, however slowly, is sound', () => {
    expect(kinds(swing(0.03), long)).toEqual([]);
    expect(kinds(swing(-0.03), long)).toEqual(['never-rests']);
  });

  test('a twitch is found where it is', () => {
    expect(inspect(twitch, long)).toMatchObject([
      {
        kind: 'never-rests',
        place: [0.2, 0.2, expect.any(Number)],
        message: expect.stringContaining('0.60 m/s'),
      },
    ]);
  });

  test('only cloth that was left alone for long enough is judged', () => {
    expect(kinds(twitch, { ...long, frames: 150 })).toEqual([]);
    expect(kinds(twitch, { ...long, scene: { ...HELD, wind: [1, 0, 0] } })).toEqual([]);
    expect(kinds(twitch, { ...long, scene: { grasps: [{ name: 'g', vertices: [12] }] } })).toEqual(
      [],
    );
    const poses = Array.from({ length: 400 }, (_, frame) => [
      frame / 100,
      0,
      -1,
      0,
      0,
      0,
      1,
    ]).flat();
    expect(
      kinds(twitch, { ...long, obstacles: [{ shape: SHAPES[1], friction: 0, poses }] }),
    ).toEqual([]);
  });
});
