import type { Cloth } from '../scene/cloth.ts';
import type { HeldSequence } from '../scene/grasps/holds.ts';
import type { Finding } from './problem.ts';

export interface CheckedSequence extends HeldSequence {
  /** With the obstacles as they move in this sequence. */
  readonly cloth: Cloth;
  /** False for imported frames that another material, and perhaps other forces, made. */
  readonly obeysMaterial: boolean;
}

/** Its arrays are valid only until the next frame. */
export interface CheckedFrame {
  readonly frame: number;
  /** [vertex, 3] */
  readonly positions: Float64Array;
  /** Those of the frame before. In frame 0, its own. */
  readonly previous: Float64Array;
  /** The leftover force, as a share of the cloth's weight. */
  readonly residual: number;
  /** The vertices that each grasp holds: none while it is open. */
  readonly held: readonly (readonly number[])[];
  /** The grasps that take hold of the cloth of `previous`. */
  readonly closing: readonly number[];
}

export interface Inspection {
  /** Takes every frame, in order. */
  see(frame: CheckedFrame): void;
  findings(): Finding[];
}

/** Begins the inspection of one sequence. */
export type Check = (sequence: CheckedSequence) => Inspection;
