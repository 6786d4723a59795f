import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { length, positionOf, subtract, type Vector3 } from '../../core/linalg/vector3.ts';
import { createSheet } from '../../core/mesh/sheet.ts';
import { surfaceDistances } from '../../core/mesh/surface-distance.ts';
import { HeldVertices, posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { StretchGauge } from '../../core/scene/grasps/overstretch.ts';
import { turnAbout } from '../../core/scene/motions/path.ts';
import { composeRotations } from '../../core/scene/motions/rotation.ts';
import { sampleMotion } from '../../core/scene/motions/sample.ts';
import { POSE_SIZE } from '../../core/scene/pose.ts';
import { resolveCloth } from '../../core/scene/resolve.ts';
import { parseScene } from '../../core/scene/schema.ts';

const CORNERS = [
  { name: 'a', vertices: [0] },
  { name: 'b', vertices: [4] },
];

function sampled(
  motion: object,
  { grasps = CORNERS, variation }: { grasps?: typeof CORNERS; variation?: object } = {},
) {
  const scene = parseScene({
    mesh: { kind: 'sheet', resolution: 5 },
    material: { fabric: 'cotton' },
    grasps,
    sequences: [{ name: 's', frames: 241, motion, variation }],
  });
  const cloth = resolveCloth(scene, () => new Uint8Array());
  const track = sampleMotion(scene.sequences[0], cloth);
  const at = (frame: number, grasp = 0): Vector3 =>
    positionOf(posesAt(track, frame).subarray(POSE_SIZE * grasp), 0);
  return { cloth, track, at };
}

const near = (values: ArrayLike<number>) => Array.from(values, (value) => expect.closeTo(value, 9));

describe('generators', () => {
  it.each([
    [{ kind: 'swing', length: 1, angle: 30 }, 30, [0, 0.5, 1 - Math.sqrt(0.75)]],
    [{ kind: 'circle', radius: 0.2 }, 90, [0, -0.2, 0]],
    [{ kind: 'circle', radius: 0.2, axis: 'y' }, 120, [-0.2, 0, 0]],
    [{ kind: 'lift', height: 0.4, hold: 0.5 }, 30, [0, 0, 0.4]],
    [{ kind: 'lift', height: 0.4, grasps: ['b'] }, 60, [0, 0, 0]],
    [{ kind: 'stretch', slack: 0.4 }, 60, [0.2, 0, 0]],
    [{ kind: 'stretch', pull: 0.1 }, 120, [-0.05, 0, 0]],
  ])('%j leaves rest gently, and is in its place at frame %i', (motion, frame, place) => {
    const { at } = sampled(motion);
    expect(length(at(1))).toBeLessThan(0.002);
    expect(at(frame)).toEqual(near(place));
  });

  it('varies a motion by its seed, and keeps grasps that moved as one body rigid', () => {
    const grasps = [
      { name: 'a', vertices: [0, 5] },
      { name: 'b', vertices: [4, 9] },
    ];
    const swing = { kind: 'swing', length: 1 };
    fc.assert(
      fc.property(fc.nat(1000), fc.integer({ min: 1, max: 240 }), (seed, frame) => {
        const [one, again, other] = [seed, seed, seed + 1].map((each) =>
          sampled(swing, { grasps, variation: { seed: each, amount: 1 } }),
        );
        expect(again.at(frame)).toEqual(one.at(frame));
        expect(other.at(frame)).not.toEqual(one.at(frame));
        const held = new HeldVertices(one.cloth).targets(posesAt(one.track, frame));
        expect(length(subtract(positionOf(held, 0), positionOf(held, 3)))).toBeCloseTo(
          Math.hypot(1, 0.25),
          9,
        );
      }),
      { numRuns: 10 },
    );
    const unvaried = sampled(swing, { variation: { seed: 1, amount: 0 } });
    expect([...unvaried.track.poses]).toEqual(near(sampled(swing).track.poses));
  });
});

it('refuses to vary a recording', () => {
  const sequence = { name: 's', frames: 9, recording: { path: 'a.npy' }, variation: { seed: 1 } };
  const scene = {
    mesh: { kind: 'sheet', resolution: 2 },
    material: { fabric: 'wool' },
    sequences: [sequence],
  };
  expect(() => parseScene(scene)).toThrow('sequences[0].variation: a recording cannot be varied.');
});

it('composes rotations as one after the other, and keeps whole turns', () => {
  const part = fc.integer({ min: -900, max: 900 }).map((value) => value / 100);
  const rotations = fc.tuple(part, part, part);
  const turned = (point: Vector3, rotation: Vector3) =>
    turnAbout([0, 0, 0], point, rotation).offset.map(
      (shift, axis) => shift + point[axis],
    ) as Vector3;
  fc.assert(
    fc.property(rotations, rotations, (first, then) => {
      expect(turned([1, 2, 3], composeRotations(first, then))).toEqual(
        near(turned(turned([1, 2, 3], first), then)),
      );
    }),
  );
  expect(composeRotations([0, 0, 6], [0, 0, 7])).toEqual(near([0, 0, 13]));
});

describe('overstretch', () => {
  const check = (...inputs: Parameters<typeof sampled>) => {
    const { cloth, track } = sampled(...inputs);
    return new StretchGauge(cloth).check(track);
  };
  const pull = (offset: number[], rotation?: number[]) => ({
    kind: 'keyframes',
    keys: [{ grasp: 'b', time: 1, offset, rotation }],
  });

  it('measures straight across a flat sheet, whichever way its squares are cut', () => {
    const mesh = createSheet({ resolution: 17, size: 1 });
    for (const source of [0, 16, 144]) {
      surfaceDistances(mesh, source).forEach((distance, vertex) => {
        const straight = length(
          subtract(positionOf(mesh.positions, vertex), positionOf(mesh.positions, source)),
        );
        expect(distance).toBeCloseTo(straight, 2);
      });
    }
  });

  it('names the grasps and the frame, and lets a slight pull pass', () => {
    expect(check(pull([0.25, 0, 0]))).toEqual({
      grasps: [0, 1],
      frame: 60,
      stretch: expect.closeTo(0.25, 6),
    });
    expect(check(pull([0.08, 0, 0]))).toBeUndefined();
    expect(check({ kind: 'random' })).toBeUndefined();
  });

  it('sees the ends of a turning grasp', () => {
    const edges = [
      { name: 'a', vertices: [0, 5, 10, 15, 20] },
      { name: 'b', vertices: [4, 9, 14, 19, 24] },
    ];
    expect(check(pull([0, 0, 0], [180, 0, 0]), { grasps: edges })?.stretch).toBeCloseTo(
      Math.SQRT2 - 1,
      2,
    );
  });

  it('lets a folded cloth be opened out', () => {
    const { cloth, track } = sampled(pull([0, 0, 0]));
    const folded = cloth.mesh.positions.slice();
    for (let at = 0; at < folded.length; at += 3) {
      if (folded[at] > 0.5) [folded[at], folded[at + 2]] = [0.5, folded[at] - 0.5];
    }
    track.poses.set([0.5, 0, 0.5], POSE_SIZE);
    expect(
      new StretchGauge({ ...cloth, mesh: { ...cloth.mesh, positions: folded } }).check(track),
    ).toBeUndefined();
  });
});
