import { addScaled, dot } from '../kernels/vectors64.ts';
import type { Workspace } from '../kernels/workspace.ts';

interface Pair {
  readonly step: Float64Array;
  readonly change: Float64Array;
  curvature: number;
  weight: number;
}

/**
 * Limited-memory BFGS, by the two-loop recursion of Nocedal (1980). The last few steps and gradient
 * changes correct a first guess at the Hessian.
 */
export class LbfgsMemory {
  private readonly workspace: Workspace;
  /** Newest first. Those past `count` are spare. */
  private readonly pairs: Pair[];
  private count = 0;

  constructor(workspace: Workspace, size: number, depth: number) {
    this.workspace = workspace;
    this.pairs = Array.from({ length: depth + 1 }, () => ({
      step: workspace.zeros(Float64Array, size),
      change: workspace.zeros(Float64Array, size),
      curvature: 0,
      weight: 0,
    }));
  }

  clear(): void {
    this.count = 0;
  }

  update(
    from: Float64Array,
    to: Float64Array,
    gradientFrom: Float64Array,
    gradientTo: Float64Array,
  ): void {
    const { workspace, pairs } = this;
    const pair = pairs[pairs.length - 1];
    addScaled(workspace, to, -1, from, pair.step);
    addScaled(workspace, gradientTo, -1, gradientFrom, pair.change);
    pair.curvature = dot(workspace, pair.step, pair.change);
    if (!(pair.curvature > 0)) return;
    pairs.pop();
    pairs.unshift(pair);
    this.count = Math.min(this.count + 1, pairs.length - 1);
  }

  /** The multiple of the identity that best fits the latest step as an inverse Hessian. */
  initialScale(): number | undefined {
    const [{ change, curvature }] = this.pairs;
    return this.count > 0 ? curvature / dot(this.workspace, change, change) : undefined;
  }

  free(): void {
    for (const { step, change } of this.pairs) this.workspace.free(step, change);
  }

  /** Multiplies `values` in place by the inverse Hessian, with `solve` as its first guess. */
  applyInverseHessian(values: Float64Array, solve: (values: Float64Array) => void): void {
    const { workspace, pairs, count } = this;
    for (let at = 0; at < count; at++) {
      const pair = pairs[at];
      pair.weight = dot(workspace, pair.step, values) / pair.curvature;
      addScaled(workspace, values, -pair.weight, pair.change);
    }
    solve(values);
    for (let at = count - 1; at >= 0; at--) {
      const { step, change, curvature, weight } = pairs[at];
      addScaled(workspace, values, weight - dot(workspace, change, values) / curvature, step);
    }
  }
}
