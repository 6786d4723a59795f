// A new motion from the Gaussian process that has the mean and covariance of some given ones, as in
// Paraschos et al., "Probabilistic Movement Primitives" (2013).
import type { Random } from '../../../../linalg/random.ts';
import { length, positionOf, subtract } from '../../../../linalg/vector3.ts';
import { type GraspTrack, posesAt } from '../../../../scene/grasps/grasp-poses.ts';
import { POSE_SIZE } from '../../../../scene/pose.ts';

/** A blend strays from the mean by this multiple of what the given motions do, at least and at most. */
const SPREAD = [0.8, 1.3];
const SPACING_SWEEPS = 4;

/** They add up to 1. The first motion's share of the result's deviation is anything from none to most. */
function blendWeights(count: number, random: Random): number[] {
  const likeness = 0.9 * random.uniform();
  const spread = SPREAD[0] + (SPREAD[1] - SPREAD[0]) * random.uniform();
  const fresh = Math.sqrt((1 - likeness ** 2) / Math.max(count - 1, 1));
  const deviations = Array.from(
    { length: count },
    (_, at) => spread * (fresh * random.normal() + (at === 0 ? likeness : 0)),
  );
  const total = deviations.reduce((sum, part) => sum + part, 0);
  return deviations.map((part) => part + (1 - total) / count);
}

/** `wanted`, or less of it where it goes from `given` towards `limit`, which it never passes. */
function shortOf(limit: number, side: 1 | -1, given: number, wanted: number): number {
  const [room, change] = [side * (limit - given), side * (wanted - given)];
  if (change <= 0) return wanted;
  return room > 0 ? given + side * room * Math.tanh(change / room) : given;
}

/** For each track, the value in each frame. */
function measured(
  tracks: readonly GraspTrack[],
  measure: (poses: Float64Array) => number,
): number[][] {
  return tracks.map((track) =>
    Array.from({ length: track.frameCount }, (_, frame) => measure(posesAt(track, frame))),
  );
}

function gap(poses: Float64Array, a: number, b: number): ReturnType<typeof subtract> {
  return subtract(positionOf(poses, b, POSE_SIZE), positionOf(poses, a, POSE_SIZE));
}

/**
 * Blending positions does not blend the distances between grasps, to which cloth is most sensitive.
 * This gives each pair its blended distance, short of the greatest that any track has.
 */
function restoreSpacing(blend: GraspTrack, tracks: readonly GraspTrack[], weights: number[]): void {
  const grasps = [...Array(blend.graspCount).keys()];
  const pairs = grasps.flatMap((a) =>
    grasps.slice(0, a).map((b) => {
      const given = measured(tracks, (poses) => length(gap(poses, a, b)));
      const most = Math.max(...given.map((distances) => Math.max(...distances)));
      const wanted = given[0].map((first, frame) => {
        const change = given.reduce((sum, one, at) => sum + weights[at] * (one[frame] - one[0]), 0);
        return shortOf(0, -1, first, shortOf(most, 1, first, given[0][0] + change));
      });
      return { a, b, wanted };
    }),
  );
  for (let frame = 0; frame < blend.frameCount; frame++) {
    const poses = posesAt(blend, frame);
    for (let sweep = 0; sweep < (pairs.length > 1 ? SPACING_SWEEPS : 1); sweep++) {
      for (const { a, b, wanted } of pairs) {
        const between = gap(poses, a, b);
        const excess = length(between) > 0 ? (1 - wanted[frame] / length(between)) / 2 : 0;
        between.forEach((part, axis) => {
          poses[POSE_SIZE * a + axis] += excess * part;
          poses[POSE_SIZE * b + axis] -= excess * part;
        });
      }
    }
  }
}

/** No grasp goes lower than it does in any track, since a table may be there. */
function keepHeight(blend: GraspTrack, tracks: readonly GraspTrack[]): void {
  for (let grasp = 0; grasp < blend.graspCount; grasp++) {
    const at = POSE_SIZE * grasp + 2;
    const heights = measured(tracks, (poses) => poses[at]);
    const lowest = Math.min(...heights.map((one) => Math.min(...one)));
    heights[0].forEach((given, frame) => {
      const poses = posesAt(blend, frame);
      poses[at] = shortOf(lowest, -1, given, poses[at]);
    });
  }
}

/** The tracks are in step with the first, whose start and grips the blend keeps. */
export function blendOf(
  tracks: readonly GraspTrack[],
  hasObstacles: boolean,
  random: Random,
): GraspTrack {
  const [first] = tracks;
  const size = first.graspCount * POSE_SIZE;
  const weights = blendWeights(tracks.length, random);
  const poses = first.poses.map((_, at) =>
    tracks.reduce(
      (sum, track, index) => sum + weights[index] * (track.poses[at] - track.poses[at % size]),
      first.poses[at % size],
    ),
  );
  const blend = { ...first, poses };
  restoreSpacing(blend, tracks, weights);
  if (hasObstacles) keepHeight(blend, tracks);
  return blend;
}
