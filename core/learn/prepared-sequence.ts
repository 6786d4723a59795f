import type { FeatureSpace } from '../runtime/feature-space.ts';
import type { GraspTracker } from '../runtime/grasp-tracker.ts';
import { toGraspFrame, type TrackedMotion, trackMotion } from '../runtime/tracked-motion.ts';
import type { GraspTrack } from '../scene/grasp-poses.ts';

/** A sequence as a network sees it. Every array has one row for each frame. */
export interface PreparedSequence extends TrackedMotion {
  readonly frameCount: number;
  /** In the world. */
  readonly positions: Float32Array;
  readonly features: Float32Array;
}

export function prepareSequence(
  space: FeatureSpace,
  tracker: GraspTracker,
  track: GraspTrack,
  frames: Float64Array,
): PreparedSequence {
  const motion = trackMotion(tracker, track);
  const features = space.featuresOf(toGraspFrame(frames, motion.anchorings, track.frameCount));
  return { ...motion, frameCount: track.frameCount, positions: new Float32Array(frames), features };
}

/** Rows `start` up to, not including, `end` of an array with `frameCount` rows, as a view. */
export function frameRows<T extends Float32Array | Float64Array>(
  values: T,
  frameCount: number,
  start: number,
  end: number = start + 1,
): T {
  const size = values.length / frameCount;
  return values.subarray(start * size, end * size) as T;
}
