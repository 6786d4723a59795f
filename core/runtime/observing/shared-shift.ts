import { solveDense } from '../../linalg/gaussian-elimination.ts';
import type { Point } from '../../linalg/vector3.ts';
import type { NormalEquations } from './uncertainty.ts';

/**
 * A sensor's points err together, by its calibration and its timing, and no number of them averages
 * that out. So all of them may be off by one unknown shift, of about the size of their noise.
 */
export class SharedShift {
  private readonly modes: number;
  private readonly noise: Point;
  /** For the shift in units of the noise: [3, 3] its own curvature, [3, mode] that with the modes, and its slope. */
  private readonly own: Float64Array = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
  private readonly mixed: Float64Array;
  private readonly slope: Float64Array = new Float64Array(3);

  constructor(modes: number, noise: Point) {
    this.modes = modes;
    this.noise = noise;
    this.mixed = new Float64Array(3 * modes);
  }

  /** `directions` is [row, 3], and `weighted` is [row, mode]: the rows' slopes times their weights. */
  add(
    directions: Float32Array,
    weighted: Float32Array,
    row: number,
    weight: number,
    miss: number,
  ): void {
    const { modes, noise, own, mixed, slope } = this;
    for (let axis = 0; axis < 3; axis++) {
      const part = directions[3 * row + axis] * noise[axis];
      slope[axis] += weight * part * miss;
      for (let other = 0; other < 3; other++)
        own[3 * axis + other] += weight * part * directions[3 * row + other] * noise[other];
      for (let mode = 0; mode < modes; mode++)
        mixed[axis * modes + mode] += part * weighted[row * modes + mode];
    }
  }

  /** By the Schur complement. It changes the equations in place. */
  eliminatedFrom({ curvature, slope }: NormalEquations): NormalEquations {
    const { modes, mixed } = this;
    const solved = solveDense(this.own, mixed, 3);
    for (let at = 0; at < mixed.length; at++) {
      const [axis, mode] = [Math.floor(at / modes), at % modes];
      slope[mode] -= solved[at] * this.slope[axis];
      for (let other = 0; other < modes; other++)
        curvature[mode * modes + other] -= solved[at] * mixed[axis * modes + other];
    }
    return { curvature, slope };
  }
}
