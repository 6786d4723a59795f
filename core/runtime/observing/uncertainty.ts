// The covariance of an extended Kalman filter, over the modes and their moves in the last frame.
import { solveDense } from '../../linalg/gaussian-elimination.ts';
import type { LinearModel, RolloutState } from './linear-model.ts';

/** A weak mode's errors are larger than its range suggests: they go with this power of it. */
const RANGE_POWER = 0.4;
/** What the model misses in a second, as shares of a mode's scale: in its place, and in its speed. */
const DRIFT = { place: 0.015, speed: 0.4 };
/** The error of a model that runs blind, as a share of each mode's scale. */
export const BLIND_SPREAD = 0.03;
/** Seconds: a linear model holds for no longer. After that the cloth is as unsure as a blind one. */
const LONGEST_GAP = 0.25;
/** A mode's speed is about this many times its size, each second. */
const SWING_RATE = 4;

/** Σ weight · slopes · slopesᵀ as [mode, mode], and Σ weight · slopes · miss. */
export interface NormalEquations {
  readonly curvature: Float32Array;
  readonly slope: Float64Array;
}

export class Uncertainty {
  private readonly model: LinearModel;
  private readonly frameRate: number;
  /** [mode], in metres: the scale of its errors. */
  private readonly scales: number[];
  /** [2 · modes, 2 · modes] */
  private covariance: Float32Array;

  /** `spread` is the error of the modes, as a share of their scales. */
  constructor(model: LinearModel, frameRate: number, spread: number) {
    const [widest] = model.ranges;
    this.model = model;
    this.frameRate = frameRate;
    this.scales = model.ranges.map((range) => widest * (range / widest) ** RANGE_POWER);
    this.covariance = new Float32Array(4 * model.modes ** 2);
    this.widen(spread, spread * SWING_RATE);
  }

  /** [mode, mode]: of the modes alone. */
  get ofModes(): Float32Array {
    const { modes } = this.model;
    const block = new Float32Array(modes * modes);
    for (let row = 0; row < modes; row++)
      block.set(this.covariance.subarray(2 * modes * row, (2 * row + 1) * modes), row * modes);
    return block;
  }

  /** For frames that have passed. What the model misses is taken to be a random force. */
  advance(frames: number, state: RolloutState): void {
    const { model, frameRate } = this;
    const most = Math.ceil(LONGEST_GAP * frameRate);
    const side = 2 * model.modes;
    const square = { rows: side, depth: side, columns: side };
    const transition = model.transitionAt(state);
    for (let frame = 0; frame < Math.min(frames, most); frame++) {
      const half = model.product(transition, this.covariance, square);
      this.covariance = model.product(half, transition, { ...square, transposeB: true });
      this.widen(DRIFT.place / Math.sqrt(frameRate), DRIFT.speed / Math.sqrt(frameRate));
    }
    if (frames > most) this.widen(BLIND_SPREAD, BLIND_SPREAD * SWING_RATE);
  }

  /** The change in the modes and in their moves that best fits these equations and the model. */
  solve(equations: NormalEquations): Float64Array {
    const { modes } = this.model;
    const pull = solveDense(this.systemOf(equations), equations.slope, modes);
    return Float64Array.from({ length: 2 * modes }, (_, row) =>
      pull.reduce((sum, part, mode) => sum + this.covariance[2 * modes * row + mode] * part, 0),
    );
  }

  /** Once the state has taken the change that these equations gave. */
  narrow(equations: NormalEquations): void {
    const { model, covariance } = this;
    const { modes } = model;
    const side = 2 * modes;
    const information = solveDense(this.systemOf(equations), equations.curvature, modes);
    const top = covariance.subarray(0, modes * side);
    const gain = model.product(information, top, { rows: modes, depth: modes, columns: side });
    const whole = { rows: side, depth: modes, columns: side, transposeA: true };
    const learned = model.product(top, gain, whole);
    this.covariance = covariance.map((value, at) => {
      const mirrored = (at % side) * side + Math.floor(at / side);
      return (value + covariance[mirrored] - learned[at] - learned[mirrored]) / 2;
    });
  }

  /** I + curvature · P, which needs no inverse of a covariance that may be singular. */
  private systemOf({ curvature }: NormalEquations): Float32Array {
    const { modes } = this.model;
    const square = { rows: modes, depth: modes, columns: modes };
    const product = this.model.product(curvature, this.ofModes, square);
    for (let mode = 0; mode < modes; mode++) product[mode * (modes + 1)] += 1;
    return product;
  }

  /** Adds errors of the modes and of their speeds each second, as shares of their scales. */
  private widen(place: number, speed: number): void {
    const { covariance, scales } = this;
    const side = 2 * scales.length;
    scales.forEach((scale, mode) => {
      covariance[mode * (side + 1)] += (place * scale) ** 2;
      covariance[(scales.length + mode) * (side + 1)] += ((speed * scale) / this.frameRate) ** 2;
    });
  }
}
