import { describe, expect, test } from 'vitest';
import { quaternionOf } from '../../core/linalg/quaternion.ts';
import { positionOf } from '../../core/linalg/vector3.ts';
import { createBall } from '../../core/mesh/ball.ts';
import { vertexAreas } from '../../core/mesh/measure.ts';
import { createSheet } from '../../core/mesh/sheet.ts';
import { nextCorner } from '../../core/mesh/topology.ts';
import { ClothEnergy } from '../../core/physics/cloth-energy.ts';
import { ClothSimulator } from '../../core/physics/simulator.ts';
import { AIR_DENSITY } from '../../core/physics/wind.ts';
import type { Cloth } from '../../core/scene/cloth.ts';
import { type GraspTrack, posesAt, restPoses } from '../../core/scene/grasps/grasp-poses.ts';
import { closedAt } from '../../core/scene/grasps/grips.ts';
import { type Obstacle, obstacleAt } from '../../core/scene/obstacles/obstacle.ts';
import { COTTON, largestDifference, mapPoints, sheetCloth, SPRINGS } from '../support/cloths.ts';
import { CUBE, deepestInside, SHAPES } from '../support/obstacles.ts';
import { simulated } from '../support/small-run.ts';

const G = 9.81;
const NO_DRAG = { ...COTTON, damping: 0 };

function trackOf(
  cloth: Cloth,
  frameCount: number,
  offset: (time: number) => number[],
  isClosed?: (frame: number) => boolean,
): GraspTrack {
  const rest = restPoses(cloth);
  const frames = [...Array(frameCount).keys()];
  const poses = Float64Array.from(
    frames.flatMap((frame) =>
      [...rest].map((value, at) => value + (offset(frame / 60)[at % 7] ?? 0)),
    ),
  );
  const closed =
    isClosed &&
    Uint8Array.from(frames.flatMap((frame) => cloth.grasps.map(() => Number(isClosed(frame)))));
  return { frameCount, graspCount: cloth.grasps.length, poses, closed };
}

/** Every frame of a cloth that nothing holds. */
function loose(changes: Partial<Cloth>, frameCount: number) {
  const cloth = sheetCloth(4, { material: NO_DRAG, grasps: [], tolerance: 1e-4, ...changes });
  const frames = simulated(
    cloth,
    trackOf(cloth, frameCount, () => []),
  );
  const size = cloth.mesh.positions.length;
  return (frame: number) => frames.subarray(frame * size, (frame + 1) * size);
}

describe('a patch on a slope with a friction angle of 26.6°', () => {
  function downhill(degrees: number) {
    const angle = (degrees * Math.PI) / 180;
    const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
    const sheet = createSheet({ resolution: 4, size: 0.2 });
    const mesh = {
      ...sheet,
      positions: mapPoints(sheet.positions, (x, y) => [
        x * cosine + 0.003 * sine,
        y,
        0.003 * cosine - x * sine,
      ]),
    };
    const slope: Obstacle = {
      shape: { kind: 'floor' },
      friction: 0.5,
      poses: [0, 0, 0, ...quaternionOf([0, angle, 0])],
    };
    const shape = loose({ mesh, obstacles: [slope] }, 91);
    const along = (frame: number) => shape(frame)[15] * cosine - shape(frame)[17] * sine;
    return {
      slide: along(90) - along(30),
      acceleration: (along(90) - 2 * along(60) + along(30)) / 0.5 ** 2,
      expected: G * (sine - 0.5 * cosine),
    };
  }

  test.each([10, 24])('holds at %i°', (degrees) =>
    expect(Math.abs(downhill(degrees).slide)).toBeLessThan(5e-4),
  );

  test.each([29, 45])('slides at %i° with g (sin θ − μ cos θ)', (degrees) => {
    const { acceleration, expected } = downhill(degrees);
    expect(acceleration / expected).toBeCloseTo(1, 2);
  });
});

test('cloth at rest on the floor stays at rest', () => {
  const shape = loose({ obstacles: [obstacleAt([0, 0, -0.003], { kind: 'floor' }, 0.5)] }, 301);
  expect(largestDifference(shape(300), shape(0))).toBeLessThan(1e-4);
  expect(largestDifference(shape(300), shape(20))).toBeLessThan(1e-7);
});

test('a moving table carries the cloth along by friction, and slips under it without', () => {
  const carried = (friction: number) => {
    const poses = Array.from({ length: 61 }, (_, frame) => [
      0.5 + 0.3 * (frame / 60) ** 3,
      0.5,
      -0.053,
      0,
      0,
      0,
      1,
    ]).flat();
    return loose(
      { obstacles: [{ shape: { kind: 'box', size: [3, 3, 0.1] }, friction, poses }] },
      61,
    )(60)[0];
  };
  expect(carried(0.5)).toBeCloseTo(0.3, 3);
  expect(Math.abs(carried(0))).toBeLessThan(1e-6);
});

test('a level sheet sinks through the air at its terminal speed, less that of an updraught', () => {
  const shape = loose({ wind: [3, 0, 1] }, 202);
  expect((shape(199)[2] - shape(201)[2]) * 30).toBeCloseTo(
    Math.sqrt((2 * COTTON.density * G) / AIR_DENSITY) - 1,
    3,
  );
});

describe('a grasp', () => {
  const cloth = sheetCloth(5, { material: { ...SPRINGS, damping: 0 }, tolerance: 1e-6 });
  const size = cloth.mesh.positions.length;
  const shapeOf = (frames: Float64Array, frame: number) =>
    frames.subarray(frame * size, (frame + 1) * size);

  test('that opens lets the cloth fall freely', () => {
    const frames = simulated(
      cloth,
      trackOf(
        cloth,
        60,
        (time) => [time ** 2, 0, 0],
        (frame) => frame < 30,
      ),
    );
    const areas = vertexAreas(cloth.mesh);
    for (const frame of [30, 45, 59]) {
      const centre = (at: number, axis: number) =>
        shapeOf(frames, at).reduce(
          (sum, value, index) =>
            sum + (index % 3 === axis ? value * areas[Math.floor(index / 3)] : 0),
          0,
        );
      const acceleration = [0, 1, 2].map(
        (axis) =>
          3600 * (centre(frame, axis) - 2 * centre(frame - 1, axis) + centre(frame - 2, axis)),
      );
      expect(largestDifference(acceleration, [0, 0, -G])).toBeLessThan(1e-3);
    }
  });

  const regrasping = trackOf(
    cloth,
    60,
    (time) => [0, 0, time ** 2 / 2],
    (frame) => frame < 20 || frame >= 30,
  );

  test('that closes takes its vertices from where they are, and moves them as it moves', () => {
    const frames = simulated(cloth, regrasping);
    const [before, after] = [29, 59].map((frame) => shapeOf(frames, frame).subarray(0, 3));
    expect(before[2]).toBeLessThan(posesAt(regrasping, 29)[2] - 0.05);
    const lift = posesAt(regrasping, 59)[2] - posesAt(regrasping, 29)[2];
    expect(largestDifference(after, [before[0], before[1], before[2] + lift])).toBeLessThan(1e-12);
  });

  test.each([25, 40])('is remembered by a run that restarts at frame %i', (frame) => {
    const poses = Array.from({ length: 60 }, (_, at) => [
      0.5,
      0.2,
      at / 100 - 1.2,
      0,
      0,
      0,
      1,
    ]).flat();
    const moving = {
      ...cloth,
      tolerance: 0.01,
      selfCollision: true,
      obstacles: [{ shape: { kind: 'sphere', radius: 0.3 } as const, friction: 0.3, poses }],
    };
    const frames = simulated(moving, regrasping);
    const simulator = new ClothSimulator(moving);
    simulator.restart(shapeOf(frames, frame - 1), shapeOf(frames, frame), {
      track: regrasping,
      frame,
    });
    for (let next = frame + 1; next < 60; next++)
      simulator.step(posesAt(regrasping, next), closedAt(regrasping, next));
    expect(simulator.positions).toEqual(shapeOf(frames, 59));
  });
});

/** The vertices, and three more points on each edge. */
function alongEdges(shape: Float64Array, triangles: Uint32Array) {
  const points = [...triangles].flatMap((vertex, corner) => {
    const [from, to] = [vertex, triangles[nextCorner(corner)]].map((at) => positionOf(shape, at));
    return [0, 0.25, 0.5, 0.75].flatMap((share) =>
      from.map((part, axis) => part + share * (to[axis] - part)),
    );
  });
  return Float64Array.from(points);
}

test.each(SHAPES)(
  'cloth swept into a $kind at 3 m/s touches it, is solved, and is never 1 mm inside',
  (shape) => {
    const obstacle = obstacleAt(
      shape.kind === 'floor' ? [0, 0, -0.5] : [0.5, -0.9, -0.45],
      shape,
      0.4,
    );
    const cloth = sheetCloth(11, { material: COTTON, obstacles: [obstacle] });
    const track = trackOf(cloth, 110, (time) => [0, -3 * Math.max(time - 1, 0), 0]);
    const simulator = new ClothSimulator(cloth);
    let [deepest, deepestOfEdges] = [-Infinity, -Infinity];
    for (let frame = 1; frame < track.frameCount; frame++) {
      expect(simulator.step(posesAt(track, frame)).converged).toBe(true);
      deepest = Math.max(deepest, deepestInside(obstacle, simulator.positions));
      const edges = alongEdges(simulator.positions, cloth.mesh.triangles);
      deepestOfEdges = Math.max(deepestOfEdges, deepestInside(obstacle, edges));
    }
    // A corner can hold the cloth by its edges, while no vertex comes near.
    expect(deepestOfEdges).toBeGreaterThan(-0.003);
    expect(deepest).toBeLessThan(0.001);
  },
);

test('cloth that falls onto a plate 1 cm thick at 6 m/s does not pass through', () => {
  const shape = loose(
    { obstacles: [obstacleAt([0.5, 0.5, -1.9], { kind: 'box', size: [2, 2, 0.01] })] },
    60,
  );
  expect(
    largestDifference(
      shape(59),
      mapPoints(shape(0), (x, y) => [x, y, -1.892]),
    ),
  ).toBeLessThan(1e-4);
});

test('a mesh pushes just as the solid that it bounds does', () => {
  const points = createBall({ resolution: 6, radius: 0.2 });
  const forces = (
    [
      { kind: 'mesh', mesh: CUBE },
      { kind: 'box', size: [0.3, 0.3, 0.3] },
    ] as const
  ).map((shape) => {
    const poses = [0.011, 0.023, 0.007, ...quaternionOf([0.3, 0.5, -0.2])];
    const energy = new ClothEnergy(
      sheetCloth(2, {
        mesh: points,
        thickness: 0.03,
        grasps: [],
        obstacles: [{ shape, friction: 0, poses }],
      }),
    );
    energy.evaluate(points.positions, points.positions, points.positions);
    return energy.gradient;
  });
  expect(largestDifference(forces[0], forces[1]) / Math.max(...forces[1])).toBeLessThan(1e-9);
});
