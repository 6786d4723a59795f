import { expect, test } from 'vitest';
import { motionDirections } from '../../core/scene/motions/direction.ts';
import { sampleMotion } from '../../core/scene/motions/sample.ts';
import { POSE_SIZE } from '../../core/scene/pose.ts';
import { resolveCloth } from '../../core/scene/resolve.ts';
import { parseScene } from '../../core/scene/schema.ts';
import { SPRINGS } from '../support/cloths.ts';

const CORNERS = [[0], [4]];

function moved(held: number[][], motion: object) {
  const scene = parseScene({
    mesh: { kind: 'sheet', resolution: 5, size: 1 },
    material: SPRINGS,
    grasps: held.map((vertices, at) => ({ name: `g${at}`, vertices })),
    sequences: [{ name: 'moved', frames: 120, motion }],
  });
  const cloth = resolveCloth(scene, () => new Uint8Array());
  return { cloth, track: sampleMotion(scene.sequences[0], cloth) };
}

function backAndForth(held: number[][], shape: object) {
  const { cloth, track } = moved(held, { kind: 'back-and-forth', period: 2, ...shape });
  return { cloth, track, directions: motionDirections(track, cloth) };
}

test.each([
  ['x', CORNERS, { axis: 'x', amplitude: 0.3 }],
  ['y', CORNERS, { axis: 'y', amplitude: 0.3 }],
  ['y', CORNERS, { axis: [0.5, 1, 0.2], amplitude: 0.002 }],
  ['y', CORNERS, { axis: 'y', amplitude: 0.3, grasps: ['g1'] }],
  ['z', [[12]], { axis: 'z', amplitude: 0.3 }],
  ['turn', CORNERS, { mode: 'turn', axis: 'z', amplitude: 120 }],
  ['turn', [[11, 12, 13]], { mode: 'turn', axis: 'z', amplitude: 30 }],
])('back and forth is labelled ±%s for %j and %j', (name, held, shape) => {
  const { cloth, directions } = backAndForth(held, shape);
  expect(directions).toHaveLength(120);
  expect(directions[0]).toBe('still');
  for (let frame = 4; frame < 120; frame++) {
    // A sine of period 2 s, midway through the step to this frame.
    const speed = Math.cos((Math.PI * (frame - 0.5)) / cloth.frameRate);
    if (Math.abs(speed) > 0.1) expect(directions[frame]).toBe(`${speed > 0 ? '+' : '-'}${name}`);
  }
});

test('no motion, pulling apart and spinning one vertex have no direction', () => {
  for (const { cloth, track } of [
    moved(CORNERS, { kind: 'still' }),
    moved([], { kind: 'still' }),
    moved(CORNERS, { kind: 'stretch' }),
    backAndForth([[12]], { mode: 'turn', axis: 'z', amplitude: 30 }),
  ]) {
    expect(new Set(motionDirections(track, cloth))).toEqual(new Set(['still']));
  }
});

test('an open grasp does not count', () => {
  const { cloth, track, directions } = backAndForth(CORNERS, { axis: 'x', amplitude: 0.1 });
  const poses = track.poses.map((value, at) => (at % (2 * POSE_SIZE) === 2 ? at : value));
  const closed = Uint8Array.from({ length: 240 }, (_, at) => at % 2);
  expect(motionDirections({ ...track, poses }, cloth)[10]).toBe('+z');
  expect(motionDirections({ ...track, poses, closed }, cloth)).toEqual(directions);
});
