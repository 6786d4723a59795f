import type * as tf from '@tensorflow/tfjs';
import type { ClothEnergy } from '../../physics/cloth-energy.ts';
import type { FeatureSpace } from '../../runtime/feature-space.ts';
import type { Rig } from '../../runtime/model.ts';
import { makeTensor } from '../backend/tensors.ts';
import type { ReferenceSequence } from '../training/run.ts';
import { type FrameRef, FrameSet } from './frame-set.ts';
import { frameRows, type PreparedSequence, prepareSequence } from './prepared-sequence.ts';
import type { Split } from './split.ts';

export interface TrainingSequence extends PreparedSequence {
  /** L_phys of each reference frame. */
  readonly energies: Float32Array;
  /** As the encoder gave them at the end of stage 1. */
  latents: Float32Array;
  /** The same, in the coordinates of the dynamics. */
  modes: Float32Array;
}

export type Field = Exclude<keyof TrainingSequence, 'frameCount'>;

/** The training sequences, held outside the workspace, whose memory is limited to 4 GB. */
export class Dataset {
  readonly train: FrameSet;
  readonly validation: FrameSet;
  /** By the index of the reference sequence. Test sequences are never loaded. */
  readonly sequences: Map<number, TrainingSequence> = new Map();

  constructor(split: Split) {
    this.train = new FrameSet(split.train);
    this.validation = new FrameSet(split.validation);
  }

  load(
    index: number,
    sequence: ReferenceSequence,
    space: FeatureSpace,
    rig: Rig,
    energy?: ClothEnergy,
  ): void {
    const frames = sequence.loadFrames();
    const shape = (frame: number): Float64Array => {
      const start = Math.max(frame, 0) * space.positionSize;
      return frames.subarray(start, start + space.positionSize);
    };
    const energies = Float32Array.from(
      { length: sequence.track.frameCount },
      (_, frame) => energy?.evaluate(shape(frame - 2), shape(frame - 1), shape(frame)) ?? 0,
    );
    const prepared = prepareSequence(space, rig, sequence.track, frames);
    const notYet = new Float32Array(0);
    this.sequences.set(index, { ...prepared, energies, latents: notYet, modes: notYet });
  }

  /** The field of the frame `shift` frames after this one, as a view. */
  row(field: Field, { sequence, frame }: FrameRef, shift: number = 0): Float32Array {
    const loaded = this.sequences.get(sequence) as TrainingSequence;
    return frameRows(
      loaded[field],
      loaded.frameCount,
      Math.min(Math.max(frame + shift, 0), loaded.frameCount - 1),
    );
  }

  rows(
    field: Field,
    frames: readonly FrameRef[],
    shift: number = 0,
    out?: Float32Array,
  ): Float32Array {
    const size = this.row(field, frames[0]).length;
    const rows = out ?? new Float32Array(frames.length * size);
    frames.forEach((frame, at) => rows.set(this.row(field, frame, shift), at * size));
    return rows;
  }

  batch(field: Field, frames: readonly FrameRef[], shift: number = 0): tf.Tensor {
    const shape = [frames.length, this.row(field, frames[0]).length];
    return makeTensor(shape, (out) => this.rows(field, frames, shift, out));
  }

  mean(field: Field, frames: readonly FrameRef[]): Float32Array {
    const sums = new Float64Array(this.row(field, frames[0]).length);
    for (const frame of frames) {
      const row = this.row(field, frame);
      for (let at = 0; at < sums.length; at++) sums[at] += row[at];
    }
    return Float32Array.from(sums, (sum) => sum / frames.length);
  }
}
