import { positionOf } from '../../linalg/vector3.ts';
import { ControlTracker } from '../../runtime/control-tracker.ts';
import { encodeFeatures } from '../../runtime/encoder.ts';
import type { FeatureSpace } from '../../runtime/feature-space.ts';
import { ANCHOR_SIZE, type EmbeddingWeights, type Rig } from '../../runtime/model.ts';
import { toGraspFrame, type TrackedMotion, trackMotion } from '../../runtime/tracked-motion.ts';
import type { GraspTrack } from '../../scene/grasps/grasp-poses.ts';

/** A sequence as a network sees it. Every array has one row for each frame. */
export interface PreparedSequence extends TrackedMotion {
  readonly frameCount: number;
  /** In the world. */
  readonly positions: Float32Array;
  readonly features: Float32Array;
}

export function prepareSequence(
  space: FeatureSpace,
  rig: Rig,
  track: GraspTrack,
  frames: Float64Array,
): PreparedSequence {
  const { frameCount } = track;
  const { anchor } = rig;
  const motion = trackMotion(new ControlTracker(rig), track);
  const atAnchor = (vertex: number): number[] =>
    Array.from({ length: frameCount }, (_, frame) => [
      1,
      0,
      ...positionOf(frameRows(frames, frameCount, frame), vertex),
      0,
      0,
      0,
    ]).flat();
  const boundaryConditions =
    anchor === undefined ? motion.boundaryConditions : Float32Array.from(atAnchor(anchor));
  const features = space.featuresOf(toGraspFrame(frames, boundaryConditions, frameCount));
  return {
    ...motion,
    boundaryConditions,
    frameCount,
    positions: new Float32Array(frames),
    features,
  };
}

/** Each frame's latent vector, which ends with the anchor's position where the rig has one. */
export function encodeSequence(
  space: FeatureSpace,
  rig: Rig,
  weights: EmbeddingWeights,
  shapeDimensions: number,
  sequence: PreparedSequence,
): Float32Array {
  const { frameCount, features, boundaryConditions } = sequence;
  const shapes = encodeFeatures(space, weights, shapeDimensions, features);
  if (rig.anchor === undefined) return shapes;
  const row = (frame: number): number[] => [
    ...frameRows(shapes, frameCount, frame),
    ...frameRows(boundaryConditions, frameCount, frame).subarray(2, 2 + ANCHOR_SIZE),
  ];
  return Float32Array.from(Array.from({ length: frameCount }, (_, frame) => row(frame)).flat());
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
