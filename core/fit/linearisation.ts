// Robust least squares about one point: Cauchy's loss, by iteratively reweighted least squares.
import { inverse, Matrix } from 'ml-matrix';

/** In medians of a sighting's squared error. One this far off has half the weight. */
const CAUCHY_SCALE = 4;
/**
 * A simulation errs in the same way at many sightings, so more of them than this add no certainty.
 * Without the limit, a parameter that hardly moves the cloth would be bent to fit the mesh's error.
 */
const MOST_INDEPENDENT_ERRORS = 150;
/** The coordinates are drawn towards their start as if known to this deviation, which keeps the equations regular. */
const PRIOR_DEVIATION = 3;

/** [sighting, 3], in units of the noise. Undefined where the simulation failed. */
export type Residuals = Float64Array | undefined;

const squareAt = (values: Float64Array, at: number): number =>
  values[at] ** 2 + values[at + 1] ** 2 + values[at + 2] ** 2;

/** Cauchy's loss, on the scale of these residuals, so that outliers are those far beyond the rest. */
export class RobustLoss {
  private readonly scale: number;
  private readonly variance: number;

  constructor(residuals: Float64Array) {
    const squares = Float64Array.from({ length: residuals.length / 3 }, (_, at) =>
      squareAt(residuals, 3 * at),
    );
    const median = Math.max(squares.sort()[squares.length >> 1], 1e-4);
    this.scale = CAUCHY_SCALE * median;
    this.variance = (median / 3) * Math.max(1, residuals.length / MOST_INDEPENDENT_ERRORS);
  }

  /** About the negative logarithm of the likelihood. */
  of(residuals: Residuals): number {
    if (!residuals) return Infinity;
    let sum = 0;
    for (let at = 0; at < residuals.length; at += 3)
      sum += Math.log1p(squareAt(residuals, at) / this.scale);
    return (sum * this.scale) / (2 * this.variance);
  }

  weight(square: number): number {
    return 1 / (this.variance * (1 + square / this.scale));
  }
}

/** The normal equations of the loss at a point, and how well they pin each coordinate. */
export class Linearisation {
  readonly loss: RobustLoss;
  private readonly curvature: Matrix;
  /** [block, coordinate]: each block's share of the gradient. */
  private readonly blockSlopes: Matrix;
  private readonly point: Float64Array;

  /**
   * @param columns The Jacobian, one column for each coordinate.
   * @param blocks The stretch of time that each sighting lies in, counted from 0.
   */
  constructor(
    point: Float64Array,
    residuals: Float64Array,
    columns: readonly Float64Array[],
    blocks: Int32Array,
  ) {
    const count = columns.length;
    this.point = point;
    this.loss = new RobustLoss(residuals);
    const curvature = columns.map(() => new Float64Array(count));
    const slopes = Array.from(
      { length: blocks[blocks.length - 1] + 1 },
      () => new Float64Array(count),
    );
    blocks.forEach((block, sighting) => {
      const weight = this.loss.weight(squareAt(residuals, 3 * sighting));
      for (let at = 3 * sighting; at < 3 * sighting + 3; at++) {
        for (let row = 0; row < count; row++) {
          const weighted = weight * columns[row][at];
          slopes[block][row] += weighted * residuals[at];
          for (let column = 0; column < count; column++)
            curvature[row][column] += weighted * columns[column][at];
        }
      }
    });
    this.curvature = new Matrix(curvature).add(Matrix.eye(count, count, PRIOR_DEVIATION ** -2));
    this.blockSlopes = new Matrix(slopes);
  }

  /** The loss with the prior, at any point. */
  cost(point: Float64Array, residuals: Residuals): number {
    return (
      this.loss.of(residuals) +
      point.reduce((sum, part) => sum + part ** 2, 0) / (2 * PRIOR_DEVIATION ** 2)
    );
  }

  /** The least of the quadratic model over the `free` coordinates, with Marquardt's `damping`. The rest are as in `from`. */
  solve(from: Float64Array, free: readonly number[], damping: number): Float64Array {
    const next = from.slice();
    if (free.length === 0) return next;
    const moved = Matrix.columnVector(Array.from(from, (part, at) => part - this.point[at]));
    const gradient = this.blockSlopes.sum('column');
    const pull = this.curvature.mmul(moved).to1DArray();
    const slopes = free.map(
      (at) => gradient[at] + this.point[at] / PRIOR_DEVIATION ** 2 + pull[at],
    );
    const matrix = this.curvature.selection(free, free);
    free.forEach((_, at) => matrix.set(at, at, (1 + damping) * matrix.get(at, at)));
    const step = inverse(matrix).mmul(Matrix.columnVector(slopes)).to1DArray();
    free.forEach((coordinate, at) => (next[coordinate] -= step[at]));
    return next;
  }

  /**
   * For each of `free`, its deviation, and how many times its variance is what independent errors
   * would give. A wrong cloth is wrong for many sightings at once, so this is the cluster-robust
   * estimate of Liang and Zeger (1986), over the blocks.
   */
  deviations(free: readonly number[]): { deviation: number; inflation: number }[] {
    if (free.length === 0) return [];
    const covariance = inverse(this.curvature.selection(free, free));
    const shifts = this.blockSlopes
      .subMatrixColumn([...free])
      .center('column')
      .mmul(covariance);
    return free.map((_, at) => {
      const independent = covariance.get(at, at);
      const variance = Math.max(independent, shifts.getColumnVector(at).norm() ** 2);
      return { deviation: Math.sqrt(variance), inflation: variance / independent };
    });
  }
}
