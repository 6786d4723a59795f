// Muon (Jordan et al. 2024): each matrix moves along its momentum with all singular values made
// about 1. On these small networks it reaches in one step what Adam does in several.
import { adam, combine, squaredDistance } from '../../kernels/elementwise.ts';
import { matMul } from '../../kernels/matmul.ts';
import type { LayerSlot } from '../../kernels/unroll.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import type { SavedArrays } from '../training/saved-arrays.ts';
import { GradientClip } from '../training/gradient-clip.ts';

const MOMENTUM = 0.9;
/** The quintic Newton–Schulz iteration X ← aX + (bG + cG²)X, where G = XXᵀ. */
const NEWTON_SCHULZ = { a: 3.4445, b: -4.775, c: 2.0315, iterations: 5 };
/** Biases follow Adam, at this share of the rate. */
const BIAS_RATE = 0.15;
/** The output layer and the linear one act on the speed at once, and so move more gently. */
const LAST_RATES = [0.3, 0.1];

/** In place. */
export function orthogonalise(
  workspace: Workspace,
  matrix: Float32Array,
  rows: number,
  columns: number,
): void {
  const { a, b, c, iterations } = NEWTON_SCHULZ;
  const isWide = rows <= columns;
  const [short, long] = isWide ? [rows, columns] : [columns, rows];
  const square = { rows: short, depth: short, columns: short };
  const size = Math.sqrt(squaredDistance(workspace, matrix));
  combine(workspace, size > 0 ? 1 / size : 0, matrix, 0, matrix, matrix);
  for (let iteration = 0; iteration < iterations; iteration++) {
    const sides = { transposeA: !isWide, transposeB: isWide };
    const gram = matMul(workspace, matrix, matrix, { ...square, depth: long, ...sides });
    const squared = matMul(workspace, gram, gram, square);
    combine(workspace, b, gram, c, squared, gram);
    const [left, right] = isWide ? [gram, matrix] : [matrix, gram];
    const change = matMul(workspace, left, right, { rows, depth: short, columns });
    combine(workspace, a, matrix, 1, change, matrix);
    workspace.free(gram, squared, change);
  }
}

export class Muon {
  private readonly workspace: Workspace;
  private readonly slots: readonly LayerSlot[];
  private readonly parameters: Float32Array;
  private readonly mean: Float32Array;
  private readonly square: Float32Array;
  private readonly clip: GradientClip;

  constructor(
    workspace: Workspace,
    state: SavedArrays,
    slots: readonly LayerSlot[],
    parameters: Float32Array,
  ) {
    this.workspace = workspace;
    this.slots = slots;
    this.parameters = parameters;
    [this.mean, this.square] = ['mean', 'square'].map((name) =>
      state.adopt(`muon.${name}`, workspace.zeros(Float32Array, parameters.length)),
    );
    this.clip = new GradientClip(state, 'muon');
  }

  /** `step` counts from 1. A gradient that is not finite changes nothing. */
  apply(gradient: Float32Array, step: number, rate: number, weightDecay: number): void {
    const { workspace, slots } = this;
    const length = Math.sqrt(squaredDistance(workspace, gradient));
    if (!(length > 0 && length < Infinity)) return;
    const gradientScale = this.clip.scaleFor(length) / this.clip.usualLength;
    slots.forEach(({ inputs, outputs, offset }, at) => {
      const ownRate = rate * (LAST_RATES[at + LAST_RATES.length - slots.length] ?? 1);
      const parts = (start: number, end: number): Float32Array[] =>
        [this.parameters, gradient, this.mean, this.square].map((all) =>
          all.subarray(offset + start * outputs, offset + end * outputs),
        );
      const [matrix, slope, momentum] = parts(0, inputs);
      const direction = workspace.reserve(Float32Array, matrix.length);
      combine(workspace, MOMENTUM, momentum, gradientScale, slope, momentum);
      combine(workspace, MOMENTUM, momentum, gradientScale, slope, direction);
      orthogonalise(workspace, direction, inputs, outputs);
      combine(workspace, 1 - ownRate * weightDecay, matrix, -ownRate, direction, matrix);
      workspace.free(direction);
      const [weights, ofBias, mean, square] = parts(inputs, inputs + 1);
      adam(
        workspace,
        { weights, gradient: ofBias, mean, square },
        { step, rate: BIAS_RATE * ownRate, weightDecay: 0, gradientScale },
      );
    });
  }
}
