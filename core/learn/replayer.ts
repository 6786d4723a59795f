import { PlacementKernel } from '../kernels/placement.ts';
import { Workspace } from '../kernels/workspace.ts';
import { vertexCount } from '../mesh/triangle-mesh.ts';
import { Decoder } from '../runtime/decoder.ts';
import { LatentDynamics } from '../runtime/dynamics.ts';
import { encodeFeatures } from '../runtime/encoder.ts';
import { FeatureSpace } from '../runtime/feature-space.ts';
import { GraspTracker } from '../runtime/grasp-tracker.ts';
import type { Model } from '../runtime/model.ts';
import { type TrackedMotion, trackMotion } from '../runtime/tracked-motion.ts';
import type { GraspTrack } from '../scene/grasp-poses.ts';
import { frameRows, prepareSequence } from './prepared-sequence.ts';

export interface EncodedSequence extends TrackedMotion {
  readonly frameCount: number;
  readonly latents: Float32Array;
}

/** The ways in which a model is put to the test. Each returns [frame, vertex, 3]. */
export class Replayer {
  private readonly model: Model;
  private readonly space: FeatureSpace;
  private readonly tracker: GraspTracker;
  private readonly dynamics: LatentDynamics;
  private readonly decoder: Decoder;
  private readonly anchoring: Float32Array;

  constructor(model: Model) {
    const workspace = new Workspace();
    this.model = model;
    this.space = new FeatureSpace(workspace, model, model.features);
    this.tracker = new GraspTracker(model, model.frame);
    this.dynamics = new LatentDynamics(workspace, model.dynamics, 1);
    this.decoder = new Decoder(this.space, model.embedding, 1);
    this.anchoring = workspace.copy(Float32Array, this.tracker.anchoring);
  }

  encode(track: GraspTrack, frames: Float64Array): EncodedSequence {
    const { space, model } = this;
    const { features, anchorings, controls, frameCount } = prepareSequence(
      space,
      this.tracker,
      track,
      frames,
    );
    const latents = encodeFeatures(space, model.embedding, model.restLatent.length, features);
    return { anchorings, controls, frameCount, latents };
  }

  /** Decodes the first `given` frames of a span as they were encoded, and predicts the rest. */
  decode(
    sequence: EncodedSequence,
    { start, end }: { start: number; end: number },
    given: number,
  ): Float32Array {
    const { dynamics, space } = this;
    const row = (values: Float32Array, frame: number): Float32Array =>
      frameRows(values, sequence.frameCount, Math.max(frame, 0));
    const positions = new Float32Array((end - start) * space.positionSize);
    for (let frame = start; frame < end; frame++) {
      if (frame - start >= given) dynamics.step(row(sequence.controls, frame));
      else dynamics.restart(row(sequence.latents, frame - 1), row(sequence.latents, frame));
      this.anchoring.set(row(sequence.anchorings, frame));
      positions.set(
        this.decoder.decode(dynamics.latents, this.anchoring),
        (frame - start) * space.positionSize,
      );
    }
    return positions;
  }

  rollOut(track: GraspTrack): Float32Array {
    const { frameCount } = track;
    const { restLatent, mesh } = this.model;
    const latents = new Float32Array(frameCount * restLatent.length);
    latents.set(restLatent);
    const positions = this.decode(
      { ...trackMotion(this.tracker, track), frameCount, latents },
      { start: 0, end: frameCount },
      1,
    );
    positions.set(mesh.positions);
    return positions;
  }

  carryMeanShape(track: GraspTrack): Float32Array {
    const { model, anchoring } = this;
    const { workspace, positionSize } = this.space;
    const held = model.grasps.flatMap((grasp) => grasp.vertices);
    const placement = new PlacementKernel(workspace, vertexCount(model.mesh), held);
    const { anchorings } = trackMotion(new GraspTracker(model, 'grasps'), track);
    const [shape, placed] = [0, 1].map(() => workspace.copy(Float32Array, model.meanShape));
    const positions = new Float32Array(track.frameCount * positionSize);
    positions.set(model.mesh.positions);
    for (let frame = 1; frame < track.frameCount; frame++) {
      anchoring.set(frameRows(anchorings, track.frameCount, frame));
      placement.apply(shape, anchoring, placed);
      positions.set(placed, frame * positionSize);
    }
    workspace.free(shape, placed);
    return positions;
  }
}
