import { describe, expect, test } from 'vitest';
import { EXAMPLES } from '../../../core/examples/examples.ts';
import { choicesBy, focused } from '../../../core/learn/modal/extra/focus.ts';
import { releasesOf } from '../../../core/learn/modal/extra/motions/interruptions.ts';
import { MotionMaker } from '../../../core/learn/modal/extra/motions/motion-maker.ts';
import { Random } from '../../../core/linalg/random.ts';
import { type GraspTrack, posesAt } from '../../../core/scene/grasps/grasp-poses.ts';
import { sampleMotion } from '../../../core/scene/motions/sample.ts';
import { resolveCloth } from '../../../core/scene/resolve.ts';
import { largestDifference } from '../../support/cloths.ts';

function makerFor(example: string, edit = (tracks: GraspTrack[]) => tracks) {
  const [{ scene }] = EXAMPLES.filter(({ name }) => name === example);
  const cloth = resolveCloth(scene, () => new Uint8Array());
  const tracks = edit(scene.sequences.slice(0, 8).map((one) => sampleMotion(one, cloth)));
  const maker = new MotionMaker(cloth, tracks);
  const some = (kind, count = 8) =>
    Array.from({ length: count }, (_, at) => maker.make(kind, at % tracks.length, new Random(at)));
  return { maker, tracks, some };
}

const eachFrame = (track: GraspTrack, measure: (poses: Float64Array, frame: number) => number) =>
  Array.from({ length: track.frameCount }, (_, frame) => measure(posesAt(track, frame), frame));
const spacing = (track: GraspTrack) =>
  eachFrame(track, (p) => Math.hypot(p[0] - p[7], p[1] - p[8], p[2] - p[9]));
const speeds = (track: GraspTrack) =>
  eachFrame(track, (p, frame) => {
    const q = posesAt(track, Math.max(frame - 1, 0));
    return 60 * Math.hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2]);
  });
const most = (tracks: GraspTrack[], measure) => Math.max(...tracks.flatMap<number>(measure));

describe.each(['towel', 'fold', 'fling'])('extra motions for %s', (example) => {
  const { maker, tracks, some } = makerFor(example);

  test.each(maker.kinds)('of the kind %s start as given, and neither jump nor tear', (kind) => {
    const made = some(kind);
    for (const track of made) {
      expect(largestDifference(posesAt(track, 0), posesAt(tracks[0], 0))).toBeLessThan(1e-12);
      const turns = eachFrame(track, (poses) => Math.abs(Math.hypot(...poses.subarray(3, 7)) - 1));
      expect(Math.max(...turns)).toBeLessThan(1e-12);
    }
    expect(most(made, spacing)).toBeLessThan(most(tracks, spacing) + 1e-3);
    expect(most(made, speeds)).toBeLessThan(2.5 * most(tracks, speeds));
    const depth = (track: GraspTrack) => eachFrame(track, (poses) => -poses[2]);
    if (example !== 'towel') expect(most(made, depth)).toBeLessThan(most(tracks, depth) + 1e-3);
  });
});

test('a variation of random shakes is as lively as they are, and like none of them', () => {
  const { tracks, some } = makerFor('towel');
  const liveliness = (all: GraspTrack[]) => {
    const values = all.flatMap(speeds);
    return Math.hypot(...values) / Math.sqrt(values.length);
  };
  const made = some('variation', 24);
  expect(liveliness(made) / liveliness(tracks)).toBeCloseTo(1, 0.5);
  for (const track of made) {
    const distances = tracks.map((one) =>
      largestDifference(track.poses.slice(0, 4200), one.poses.slice(0, 4200)),
    );
    expect(Math.min(...distances)).toBeGreaterThan(0.03);
  }
});

test('releases come early and late, but only where the given motions let go', () => {
  const { tracks, some } = makerFor('fold');
  const given = tracks.flatMap(releasesOf);
  const made = some('release', 40).map((track) => releasesOf(track)[0]);
  expect(Math.min(...made)).toBeLessThan(0.5 * Math.min(...given));
  expect(Math.max(...made)).toBeGreaterThan(Math.max(...given) + 10);
  expect(makerFor('towel').maker.kinds).not.toContain('release');
});

test('pauses and late starts stand still', () => {
  const { some } = makerFor('towel');
  const stillFrames = (track: GraspTrack) => speeds(track).filter((speed) => speed < 0.02).length;
  const total = (kind) => some(kind).reduce((sum, track) => sum + stillFrames(track), 0);
  expect(total('pause')).toBeGreaterThan(3 * total('variation'));
  expect(total('still')).toBeGreaterThan(3 * total('variation'));
});

test('one long recording gives short motions from all over it', () => {
  const drifting = ([track]: GraspTrack[]) => {
    const poses = Float64Array.from({ length: 14 * 6000 }, (_, at) => {
      const time = Math.floor(at / 14) / 60;
      return track.poses[at % 14] + (at % 7 === 1 ? (time / 500) * Math.sin(3 * time) : 0);
    });
    return [{ ...track, frameCount: 6000, poses }];
  };
  const made = makerFor('towel', drifting).some('variation', 30);
  expect(Math.max(...made.map(({ frameCount }) => frameCount))).toBeLessThanOrEqual(720);
  // Its first 12 s reach 24 mm, and its last 200.
  expect(most(made, (track) => eachFrame(track, (poses) => poses[1]))).toBeGreaterThan(0.12);
});

test('more choices go where the errors are greatest', () => {
  const trials = [0, 1, 2].flatMap((choice) =>
    Array(10).fill({ choice, error: choice === 1 ? 9 : 1 }),
  );
  const count = (focus: number) =>
    choicesBy(focused([1, 1, 2], trials, focus), 100, new Random(1)).filter((one) => one === 1)
      .length;
  expect(count(0)).toBe(25);
  expect(count(1)).toBeGreaterThan(55);
});
