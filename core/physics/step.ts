/**
 * One implicit step, of backward Euler or of BDF2. For the shape x at its end,
 * acceleration = `inertiaRate` · (x − `coasting`), and
 * velocity = `velocityRate` · (x − `oneBack` − `lag` · (`oneBack` − `twoBack`)).
 */
export interface Step {
  readonly twoBack: Float64Array;
  readonly oneBack: Float64Array;
  /** Where the cloth would end with no force on it. */
  readonly coasting: Float64Array;
  /** 1/s² */
  readonly inertiaRate: number;
  /** 1/s */
  readonly velocityRate: number;
  readonly lag: number;
  /** When it starts and ends, in frames. */
  readonly frames: readonly [start: number, end: number];
}
