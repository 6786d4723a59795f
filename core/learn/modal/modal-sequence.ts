import { ControlTracker } from '../../runtime/control-tracker.ts';
import type { Rig } from '../../runtime/model.ts';
import { toGraspFrame, trackMotion } from '../../runtime/tracked-motion.ts';
import type { GraspTrack } from '../../scene/grasps/grasp-poses.ts';
import { frameRows } from '../data/prepared-sequence.ts';
import type { Span } from '../data/split.ts';
import type { ShapeBasis } from './shape-basis.ts';

const FRAMES_AT_ONCE = 64;

/** All that training keeps of a sequence: a few dozen numbers for each frame. */
export interface ModalArrays {
  /** [frame, mode] */
  readonly modes: Float32Array;
  /** [frame, control], as `ControlTracker` gives them. */
  readonly controls: Float32Array;
  /** [frame]: the mean squared error that the modes leave. */
  readonly remainders: Float32Array;
}

export const MODAL_ARRAYS = ['modes', 'controls', 'remainders'] as const;

export interface ModalSequence extends ModalArrays {
  /** The first frame whose speed is known: 0 if the cloth starts still, and otherwise 1. */
  readonly first: number;
  /** It was simulated on a coarser mesh. */
  readonly isCoarse: boolean;
}

export function frameCountOf({ remainders }: ModalArrays): number {
  return remainders.length;
}

export function totalFrames(sequences: readonly ModalArrays[]): number {
  return sequences.reduce((sum, sequence) => sum + frameCountOf(sequence), 0);
}

/** A sequence's frames, which may be fewer than its track's. */
export interface Footage {
  readonly track: GraspTrack;
  readonly frameCount: number;
  /** Frames `start` up to, not including, `end`, in the world. */
  frames(start: number, end: number): Float32Array | Float64Array;
}

/** Gives frames of this footage in the rig's frame. */
export function shapesOf(rig: Rig, footage: Footage): (start: number, end: number) => Float32Array {
  const { track } = footage;
  const { boundaryConditions } = trackMotion(new ControlTracker(rig), track);
  return (start, end) =>
    toGraspFrame(
      footage.frames(start, end),
      frameRows(boundaryConditions, track.frameCount, start, end),
      end - start,
    );
}

export function toModal(rig: Rig, basis: ShapeBasis, footage: Footage): ModalArrays {
  const { track, frameCount } = footage;
  const shapes = shapesOf(rig, footage);
  const modes = new Float32Array(frameCount * basis.count);
  const remainders = new Float32Array(frameCount);
  for (let start = 0; start < frameCount; start += FRAMES_AT_ONCE) {
    const part = basis.project(shapes(start, Math.min(start + FRAMES_AT_ONCE, frameCount)));
    modes.set(part.modes, start * basis.count);
    remainders.set(part.remainders, start);
  }
  const { controls } = trackMotion(new ControlTracker(rig), track);
  return { modes, remainders, controls: frameRows(controls, track.frameCount, 0, frameCount) };
}

export function spanOf(arrays: ModalArrays, { start, end, fromRest }: Span): ModalSequence {
  const [modes, controls, remainders] = MODAL_ARRAYS.map((name) =>
    frameRows(arrays[name], frameCountOf(arrays), start, end),
  );
  return { modes, controls, remainders, first: fromRest ? 0 : 1, isCoarse: false };
}
