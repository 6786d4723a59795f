import { positionOf } from '../../../core/linalg/vector3.ts';
import { ControlTracker } from '../../../core/runtime/control-tracker.ts';
import { encodeFeatures } from '../../../core/runtime/encoder.ts';
import { createEngine, type Engine } from '../../../core/runtime/engine.ts';
import { type Model, shapeDimensions } from '../../../core/runtime/model.ts';
import { toGraspFrame, trackMotion } from '../../../core/runtime/tracked-motion.ts';
import type { GraspTrack } from '../../../core/scene/grasps/grasp-poses.ts';
import { type Closed, closedAt } from '../../../core/scene/grasps/grips.ts';
import type { LoadFrames } from '../../playback/frame-cache.ts';

export interface CodedFrame {
  readonly frame: number;
  /** The part of the latent vector that describes the shape, and not its place. */
  readonly latent: Float32Array;
  readonly boundaryCondition: Float32Array;
  readonly closed?: Closed;
}

/**
 * Features depend on the frames before, so all frames are transformed, this many vertices' worth at
 * a time: about 250 MB, and within one reply of the service.
 */
const VERTICES_AT_ONCE = 4e6;

/** Takes reference frames through a model's encoder, and back through its decoder. */
export class FrameCoder {
  readonly dimension: number;
  private readonly engine: Engine;

  constructor(model: Model) {
    this.dimension = shapeDimensions(model, model.restLatent.length);
    this.engine = createEngine(model);
  }

  /** The `wanted` frames of one sequence, which ascend. */
  async encode(track: GraspTrack, load: LoadFrames, wanted: number[]): Promise<CodedFrame[]> {
    const { model, space } = this.engine;
    const { boundaryConditions: ofGrasps } = trackMotion(new ControlTracker(model), track);
    const boundaryConditionAt = (frame: number, positions: Float32Array): Float32Array =>
      model.anchor === undefined
        ? rowOf(ofGrasps, ofGrasps.length / track.frameCount, frame)
        : Float32Array.of(1, 0, ...positionOf(positions, model.anchor), 0, 0, 0);
    const framesAtOnce = Math.ceil((3 * VERTICES_AT_ONCE) / space.positionSize);
    const coded: CodedFrame[] = [];
    for (const [piece, frames] of Map.groupBy(wanted, (each) => Math.floor(each / framesAtOnce))) {
      const first = piece * framesAtOnce;
      const count = frames[frames.length - 1] + 1 - first;
      const positions = await load(first, count);
      const boundaryConditions = Array.from({ length: count }, (_, at) =>
        boundaryConditionAt(first + at, rowOf(positions, space.positionSize, at)),
      );
      const features = space.featuresOf(toGraspFrame(positions, joined(boundaryConditions), count));
      const kept = joined(frames.map((frame) => rowOf(features, space.featureSize, frame - first)));
      const latents = encodeFeatures(space, model.embedding, this.dimension, kept);
      for (const [at, frame] of frames.entries()) {
        const latent = rowOf(latents, this.dimension, at);
        const boundaryCondition = boundaryConditions[frame - first];
        coded.push({ frame, latent, boundaryCondition, closed: closedAt(track, frame) });
      }
    }
    return coded;
  }

  /** `reference` is the frame that was encoded. Only its held vertices and its anchor are read. */
  decode(
    { frame, latent, boundaryCondition, closed }: CodedFrame,
    reference: Float32Array,
  ): Float32Array {
    const { model, frameDecoder } = this.engine;
    const place = model.anchor === undefined ? [] : positionOf(reference, model.anchor);
    const positions = new Float32Array(reference.length);
    const moment = { frame, closed, targets: reference };
    frameDecoder.decode(
      Float32Array.of(...latent, ...place),
      boundaryCondition,
      positions,
      () => moment,
    );
    return positions;
  }
}

function rowOf(values: Float32Array, size: number, row: number): Float32Array {
  return values.subarray(row * size, (row + 1) * size);
}

export function joined(rows: readonly Float32Array[]): Float32Array {
  const values = new Float32Array(rows.length * (rows[0]?.length ?? 0));
  rows.forEach((row, at) => values.set(row, at * row.length));
  return values;
}
