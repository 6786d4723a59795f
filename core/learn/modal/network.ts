import { Matrix } from 'ml-matrix';
import {
  type LayerSlot,
  layerSlots,
  UNROLL_BLOCK,
  type UnrollBatch,
  UnrollKernel,
} from '../../kernels/unroll.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import type { Random } from '../../linalg/random.ts';
import type { DenseLayer } from '../../runtime/dense-layer.ts';
import type { ResidualMlpWeights } from '../../runtime/dynamics/residual-mlp.ts';
import { chain, layerOf } from '../layers/layer-algebra.ts';
import { frameCountOf, type ModalSequence } from './modal-sequence.ts';
import type { Scaling } from './scaling.ts';
import type { ModalEmbedding } from './shape-basis.ts';

/** An untrained network loses this share of its speed in a frame, and so goes nowhere. */
const FIRST_DAMPING = 0.05;
const FRAMES_AT_ONCE = 64;

/** A whole rollout against its reference, summed over its frames. Lengths are metres. */
export interface RolloutError {
  frames: number;
  /** Of each frame's M_rms, and of its square. */
  distance: number;
  squares: number;
  /** The modes of its last frame. */
  end: number[];
}

/** An MLP and a linear layer side by side, which give the change in the modes' speeds. */
export class ModalNetwork {
  readonly kernel: UnrollKernel;
  readonly slots: LayerSlot[];
  readonly scaling: Scaling;

  constructor(workspace: Workspace, scaling: Scaling, hidden: readonly number[], random: Random) {
    const { modes, scale, speedScale } = scaling;
    const shape = { modes, controls: scaling.controlWidth, hidden };
    this.scaling = scaling;
    this.slots = layerSlots(shape);
    this.kernel = new UnrollKernel(workspace, shape, {
      step: scale.map((value, mode) => value / speedScale[mode]),
      metric: scale.map((value) => value ** -2),
      least: scaling.least,
      most: scaling.most,
    });
    const { parameters } = this.kernel;
    for (const { inputs, outputs, offset } of this.slots.slice(0, -2)) {
      for (let at = 0; at < inputs * outputs; at++)
        parameters[offset + at] = random.normal() * Math.sqrt(2 / inputs);
    }
    const { offset } = this.slots[this.slots.length - 1];
    for (let mode = 0; mode < modes; mode++)
      parameters[offset + (modes + mode) * modes + mode] = -FIRST_DAMPING;
  }

  /** Sets a row of the batch to follow the frames after `frame`, and returns how many there are. */
  follow(batch: UnrollBatch, row: number, sequence: ModalSequence, frame: number): number {
    const { scaling } = this;
    const count = Math.max(Math.min(batch.frames, frameCountOf(sequence) - 1 - frame), 0);
    const [cell, start, end] = [row * batch.frames, frame + 1, frame + 1 + count];
    scaling.writeModes(sequence, start, end, batch.targets.subarray(cell * scaling.modes));
    scaling.writeControls(
      sequence,
      start,
      end,
      batch.controls.subarray(cell * scaling.controlWidth),
    );
    return count;
  }

  /** Plays each sequence from its first frame to its last. */
  errorsOn(sequences: readonly ModalSequence[]): RolloutError[] {
    const { kernel, scaling } = this;
    const rows = UNROLL_BLOCK * Math.ceil(sequences.length / UNROLL_BLOCK);
    const stateSize = 2 * scaling.modes;
    const states = new Float32Array(rows * stateSize);
    const errors = sequences.map((sequence, row): RolloutError => {
      scaling.writeState(sequence, sequence.first, states.subarray(row * stateSize));
      return { frames: 0, distance: 0, squares: 0, end: [] };
    });
    const lengths = sequences.map((sequence) => frameCountOf(sequence) - 1 - sequence.first);
    for (let done = 0; lengths.some((length) => length > done);) {
      const left = lengths.filter((length) => length > done).map((length) => length - done);
      const batch = kernel.createBatch(rows, Math.min(FRAMES_AT_ONCE, ...left));
      const counts = sequences.map((one, row) => this.follow(batch, row, one, one.first + done));
      batch.states.set(states);
      kernel.play(batch);
      states.set(batch.states);
      sequences.forEach(({ remainders, first }, row) => {
        const error = errors[row];
        for (let at = 0; at < counts[row]; at++) {
          const squared = batch.errors[row * batch.frames + at] + remainders[first + done + 1 + at];
          error.frames++;
          error.distance += Math.sqrt(squared);
          error.squares += squared;
        }
        if (counts[row] === 0) return;
        error.end = scaling.centre.map(
          (centre, mode) => centre + states[row * stateSize + mode] / scaling.scale[mode],
        );
      });
      done += batch.frames;
      kernel.freeBatch(batch);
    }
    return errors;
  }

  /** The same network on the runtime's latent vectors, with every change of units folded in. */
  weights({ toModes, toLatent }: ModalEmbedding): Omit<ResidualMlpWeights, 'kind'> {
    const { modes, speedScale } = this.scaling;
    const layers = this.slots.map(({ inputs, outputs, offset }): DenseLayer => {
      const [middle, end] = [inputs, inputs + 1].map((rows) => offset + rows * outputs);
      const { parameters } = this.kernel;
      return { weights: parameters.slice(offset, middle), bias: parameters.slice(middle, end) };
    });
    const input = this.scaling.inputLayer(toModes);
    const output = layerOf(
      Matrix.from1DArray(modes, modes, toLatent.weights).divColumnVector(speedScale),
      new Float32Array(modes),
    );
    const linear = chain(chain(input, layers.pop() as DenseLayer), output);
    // Left alone, the cloth goes on from z₁ by z₁ − z₂.
    for (let at = 0; at < 2 * modes; at++) linear.weights[at * modes + (at % modes)] += 1;
    layers[0] = chain(input, layers[0]);
    layers.push(chain(layers.pop() as DenseLayer, output));
    return { linear, layers };
  }
}

/** Over all the frames of these rollouts: the mean of their M_rms, and the M_rms of them all. */
export function pooled(errors: readonly RolloutError[]): { distance: number; rms: number } {
  const [frames, distance, squares] = (['frames', 'distance', 'squares'] as const).map((key) =>
    errors.reduce((sum, error) => sum + error[key], 0),
  );
  return { distance: distance / frames, rms: Math.sqrt(squares / frames) };
}
