import type { Closed } from '../scene/grasps/grips.ts';
import type { FrameReport } from './step-solver.ts';

/** The frame that is to be made. */
export interface FrameRequest {
  readonly frame: number;
  readonly closed: Closed;
  /** Moves the held vertices from `before` into `positions`, as they are at this share of the frame. */
  hold(share: number, before: Float64Array, positions: Float64Array): void;
}

/** A way to step the cloth through one frame. */
export interface Integrator {
  /** [vertex, 3]: the latest frame. It is a part of `state`. */
  readonly positions: Float64Array;
  /** All that the next frame depends on, beside the motion. */
  readonly state: Float64Array;
  /** Goes on from these two frames. `isAtRest` where they are the rest shape, before any force has acted. */
  start(twoBack: ArrayLike<number>, oneBack: ArrayLike<number>, isAtRest: boolean): void;
  advance(request: FrameRequest): FrameReport;
}
