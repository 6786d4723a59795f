// One correction of an iterated Kalman filter, which gives outliers no weight.
import { median } from '../../linalg/median.ts';
import type { Point } from '../../linalg/vector3.ts';
import type { LinearModel, LinearShape } from './linear-model.ts';
import { measure, type Measurements } from './measurements.ts';
import type { NearestSurface } from './nearest-surface.ts';
import type { Observation } from './observation.ts';
import { SharedShift } from './shared-shift.ts';
import { type NormalEquations, type Uncertainty } from './uncertainty.ts';

/** In standard deviations of what the filter expected: a point's weight fades from the first to the second. */
const GATE = { from: 3, to: 6 };
/** In medians of the points' misses: one this far off has a quarter of the weight. */
const ROBUST_SCALE = 5;
const FEW_POINTS = 20;
/** The size of what no mode holds, and the number of patches of the cloth in which it is independent. */
const ROUGHNESS = { shareOfSize: 0.004, patches: 40 };
const ITERATIONS = 2;

export interface Fit {
  readonly equations: NormalEquations;
  /** In the modes, and then in their moves. */
  readonly change: Float64Array;
  /** A typical point's miss before the correction, in standard deviations of what was expected. */
  readonly surprise: number;
  /** The points that were all but left out. */
  readonly outliers: number;
  readonly matches: Int32Array;
}

export class ShapeFit {
  private readonly model: LinearModel;
  private readonly surface: () => NearestSurface;
  /** m²: what no mode can hold of a shape, such as its small folds. */
  private readonly roughness: number;

  constructor(model: LinearModel, surface: () => NearestSurface) {
    this.model = model;
    this.surface = surface;
    this.roughness = (ROUGHNESS.shareOfSize * model.size) ** 2;
  }

  fit(observation: Observation, { shape, slopes }: LinearShape, uncertainty: Uncertainty): Fit {
    const { model, surface } = this;
    const { modes } = model;
    let measured = measure(observation, { shape, slopes }, surface);
    const { trust, surprise } = this.gate(measured, uncertainty);
    let change: Float64Array = new Float64Array(2 * modes);
    for (let iteration = 1; ; iteration++) {
      const shares = iteration > 1 ? this.robustShares(measured) : undefined;
      const kept = shares ? trust.map((share, point) => share * shares[point]) : trust;
      const equations = this.equations(measured, kept, change, observation.noise);
      change = uncertainty.solve(equations);
      if (iteration === ITERATIONS) {
        const outliers = kept.filter((share) => share < 0.1).length;
        return { equations, change, surprise, outliers, matches: measured.matches };
      }
      const form = { rows: shape.length, depth: modes, columns: 1 };
      const moved = model.product(slopes, change.subarray(0, modes), form);
      for (let at = 0; at < moved.length; at++) moved[at] += shape[at];
      measured = measure(observation, { shape: moved, slopes }, surface, measured.matches);
    }
  }

  /** Each point's miss, as the root mean square of its rows' over these variances of theirs. */
  private scaledMisses(
    { rowsPerPoint, misses, variances, distances }: Measurements,
    extra: (row: number) => number,
  ): Float64Array {
    return distances.map((_, point) => {
      let squares = 0;
      for (let row = point * rowsPerPoint; row < (point + 1) * rowsPerPoint; row++)
        squares += misses[row] ** 2 / (variances[row] + this.roughness + extra(row));
      return Math.sqrt(squares / rowsPerPoint);
    });
  }

  /** How far each point is believed, from 1 to 0, by how far it is from where it was expected. */
  private gate(
    measured: Measurements,
    uncertainty: Uncertainty,
  ): { trust: number[]; surprise: number } {
    const { modes } = this.model;
    const { slopes, misses } = measured;
    const form = { rows: misses.length, depth: modes, columns: modes };
    const spread = this.model.product(slopes, uncertainty.ofModes, form);
    const scaled = this.scaledMisses(measured, (row) => {
      let variance = 0;
      for (let at = row * modes; at < (row + 1) * modes; at++) variance += spread[at] * slopes[at];
      return Math.max(variance, 0);
    });
    // Among a few markers, half may well be outliers at once.
    const surprise =
      scaled.length < FEW_POINTS ? scaled.toSorted()[scaled.length >> 2] : median(scaled);
    const trust = Array.from(scaled, (miss) => {
      const share = (GATE.to - miss / Math.max(surprise, 1)) / (GATE.to - GATE.from);
      return Math.min(Math.max(share, 0), 1) ** 4;
    });
    return { trust, surprise };
  }

  /** Geman and McClure's weights, by how far each point is from the fit so far. */
  private robustShares(measured: Measurements): Float64Array {
    const scaled = this.scaledMisses(measured, () => 0);
    const scale = ROBUST_SCALE * Math.max(median(scaled), 1);
    return scaled.map((miss) => 1 / (1 + (miss / scale) ** 2) ** 2);
  }

  /** `change` is the one at which the measurements were taken. */
  private equations(
    { rowsPerPoint, slopes, directions, misses, variances }: Measurements,
    shares: readonly number[],
    change: Float64Array,
    noise: Point,
  ): NormalEquations {
    const { modes } = this.model;
    // Neighbouring points share what the modes miss, so that does not average out.
    const roughness = this.roughness * Math.max(shares.length / ROUGHNESS.patches, 1);
    const weighted = new Float32Array(slopes.length);
    const slope = new Float64Array(modes);
    const shift = new SharedShift(modes, noise);
    for (let row = 0; row < misses.length; row++) {
      const weight = shares[Math.floor(row / rowsPerPoint)] / (variances[row] + roughness);
      const first = row * modes;
      let miss = misses[row];
      for (let mode = 0; mode < modes; mode++) miss += slopes[first + mode] * change[mode];
      for (let mode = 0; mode < modes; mode++) {
        weighted[first + mode] = weight * slopes[first + mode];
        slope[mode] += weighted[first + mode] * miss;
      }
      shift.add(directions, weighted, row, weight, miss);
    }
    const form = { rows: modes, depth: misses.length, columns: modes, transposeA: true };
    return shift.eliminatedFrom({ curvature: this.model.product(weighted, slopes, form), slope });
  }
}
