import { PlacementKernel } from '../../kernels/placement.ts';
import { vertexCount } from '../../mesh/triangle-mesh.ts';
import { ClothBatch } from '../../runtime/cloth-batch.ts';
import { startingState } from '../../runtime/dynamics/latent-dynamics.ts';
import type { Engine } from '../../runtime/engine.ts';
import { shapeDimensions } from '../../runtime/model.ts';
import { carriedBy, type TrackedMotion } from '../../runtime/tracked-motion.ts';
import { type GraspTrack, posesAt } from '../../scene/grasps/grasp-poses.ts';
import { closedAt } from '../../scene/grasps/grips.ts';
import { type Start, startOnTrack } from '../../scene/starts/start.ts';
import { encodeSequence, frameRows, prepareSequence } from '../data/prepared-sequence.ts';
import type { Span } from '../data/split.ts';
import type { ReferenceSequence } from '../training/run.ts';

/** What the dynamics need, to go on from a cloth that is moving. */
export const GIVEN_FRAMES = 2;

/** How many of a whole rollout's frames are handed to the model. */
export function givenFrames({ startsAtRest }: ReferenceSequence): number {
  return startsAtRest === false ? GIVEN_FRAMES : 1;
}

/** Undefined where the sequence begins in the model's own start. */
function ownStart(
  { track, hasOwnStart }: ReferenceSequence,
  frames: Float64Array,
): Start | undefined {
  return hasOwnStart ? startOnTrack(frameRows(frames, track.frameCount, 0), track) : undefined;
}

export interface EncodedSequence extends TrackedMotion {
  readonly frameCount: number;
  readonly latents: Float32Array;
}

/** The ways in which a model is put to the test. Shapes come as [frame, vertex, 3]. */
export class ModelRunner {
  private readonly engine: Engine;

  constructor(engine: Engine) {
    this.engine = engine;
  }

  encode(track: GraspTrack, frames: Float64Array): EncodedSequence {
    const { space, model } = this.engine;
    const prepared = prepareSequence(space, model, track, frames);
    const { boundaryConditions, controls, frameCount } = prepared;
    const latents = encodeSequence(
      space,
      model,
      model.embedding,
      shapeDimensions(model, model.restLatent.length),
      prepared,
    );
    return { boundaryConditions, controls, frameCount, latents };
  }

  /** Decodes the first `given` frames of a span as they were encoded, and predicts the rest. */
  decode(
    sequence: EncodedSequence,
    { start, end }: Omit<Span, 'sequence'>,
    given: number,
  ): Float32Array {
    const { model, stepLatents, frameDecoder, space } = this.engine;
    const rows = (values: Float32Array, from: number, to?: number): Float32Array =>
      frameRows(values, sequence.frameCount, from, to);
    const latents = rows(sequence.latents, start, end).slice();
    const lastGiven = Math.min(start + given, end) - 1;
    const [twoBack, oneBack] = [Math.max(lastGiven - 1, 0), lastGiven].map((frame) =>
      rows(sequence.latents, frame),
    );
    const state = startingState(model.dynamics, twoBack, oneBack);
    for (let frame = lastGiven + 1; frame < end; frame++) {
      stepLatents(state, rows(sequence.controls, frame));
      latents.set(state.latents, (frame - start) * state.latents.length);
    }
    const positions = new Float32Array((end - start) * space.positionSize);
    frameDecoder.decode(
      latents,
      rows(sequence.boundaryConditions, start, end),
      positions,
      (row) => ({
        frame: start + row,
      }),
    );
    return positions;
  }

  /**
   * A whole sequence, one or more frames at a time, each of which the next overwrites. The runtime's
   * own player makes them, unless the sequence starts in motion, which that cannot.
   */
  *play(sequence: ReferenceSequence, reference: Float64Array): Generator<Float32Array> {
    const { track } = sequence;
    if (givenFrames(sequence) > 1) {
      const span = { start: 0, end: track.frameCount };
      yield this.decode(this.encode(track, reference), span, GIVEN_FRAMES);
      return;
    }
    const rollout = new ClothBatch(this.engine, 1);
    rollout.reset(ownStart(sequence, reference));
    yield rollout.positions;
    for (let frame = 1; frame < track.frameCount; frame++)
      yield rollout.step(posesAt(track, frame), closedAt(track, frame));
  }

  /** Where nothing holds the cloth, the mean shape stands still. */
  carryMeanShape(sequence: ReferenceSequence, reference: Float64Array): Float32Array {
    const { track } = sequence;
    const start = ownStart(sequence, reference);
    const { model, space } = this.engine;
    const { workspace, positionSize } = space;
    const held = model.grasps.flatMap((grasp) => grasp.vertices);
    const placement = new PlacementKernel(workspace, vertexCount(model.mesh), held);
    const boundaryConditions = workspace.copy(Float32Array, carriedBy(model, track));
    const [shape, placed] = [0, 1].map(() => workspace.copy(Float32Array, model.meanShape));
    const positions = new Float32Array(track.frameCount * positionSize);
    positions.set(start?.shape ?? model.startShape ?? model.mesh.positions);
    for (let frame = 1; frame < track.frameCount; frame++) {
      if (held.length > 0)
        placement.apply(shape, frameRows(boundaryConditions, track.frameCount, frame), placed);
      positions.set(placed, frame * positionSize);
    }
    workspace.free(boundaryConditions, shape, placed);
    return positions;
  }
}
