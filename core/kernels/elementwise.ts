import type { TaskKernel } from './task-queue.ts';
import type { Workspace } from './workspace.ts';

const RUN = 32_768;

function overRuns(workspace: Workspace, kernel: TaskKernel, args: number[], count: number): void {
  args.push(count, RUN);
  workspace.runTasks(kernel, args, Math.ceil(count / RUN));
}

function overArrays(workspace: Workspace, kernel: TaskKernel, arrays: Float32Array[]): void {
  const { length } = arrays[0];
  const addresses = arrays.map((array) => workspace.address(array, length));
  overRuns(workspace, kernel, addresses, length);
}

/** out = scaleA · a + scaleB · b */
export function combine(
  workspace: Workspace,
  scaleA: number,
  a: Float32Array,
  scaleB: number,
  b: Float32Array,
  out: Float32Array,
): void {
  const { length } = a;
  const args = [workspace.address(a), scaleA, workspace.address(b, length), scaleB];
  args.push(workspace.address(out, length));
  overRuns(workspace, 'combineRun', args, length);
}

export function multiply(
  workspace: Workspace,
  a: Float32Array,
  b: Float32Array,
  out: Float32Array,
): void {
  overArrays(workspace, 'multiplyRun', [a, b, out]);
}

/** out = a + scale · row, for each run of `row.length` numbers in `a`. */
export function addToRows(
  workspace: Workspace,
  a: Float32Array,
  scale: number,
  row: Float32Array,
  out: Float32Array,
): void {
  const args = [workspace.address(a), scale, workspace.address(row)] as const;
  const rest = [workspace.address(out, a.length), row.length] as const;
  const rows = a.length / row.length;
  if (a.length > RUN) return workspace.runTasks('addToRow', [...args, ...rest], rows);
  for (let at = 0; at < rows; at++) {
    workspace.kernels.addToRow(args[0], scale, args[2], rest[0], rest[1], at);
  }
}

/** ‖a − b‖², or ‖a‖². */
export function squaredDistance(workspace: Workspace, a: Float32Array, b?: Float32Array): number {
  const sums = workspace.reserve(Float64Array, Math.ceil(a.length / RUN));
  const other = [workspace.address(b ?? a, a.length), b ? 1 : 0];
  const args = [workspace.address(a), ...other, workspace.address(sums)];
  overRuns(workspace, 'squaredDistanceRun', args, a.length);
  const total = sums.reduce((sum, part) => sum + part, 0);
  workspace.free(sums);
  return total;
}

/** out = x · sigmoid(x) */
export function silu(workspace: Workspace, x: Float32Array, out: Float32Array): void {
  overArrays(workspace, 'siluRun', [x, out]);
}

export function siluBackward(
  workspace: Workspace,
  x: Float32Array,
  upstream: Float32Array,
  out: Float32Array,
): void {
  overArrays(workspace, 'siluBackwardRun', [x, upstream, out]);
}

export interface AdamArrays {
  readonly weights: Float32Array;
  readonly gradient: Float32Array;
  readonly mean: Float32Array;
  readonly square: Float32Array;
}

export interface AdamStep {
  /** Counted from 1. */
  readonly step: number;
  readonly rate: number;
  /** Decoupled from the gradient, as in AdamW. */
  readonly weightDecay: number;
  readonly gradientScale: number;
}

const MEAN_DECAY = 0.9;
const SQUARE_DECAY = 0.99;
const EPSILON = 1e-8;

/** Updates the weights and both running averages in place. */
export function adam(
  workspace: Workspace,
  { weights, gradient, mean, square }: AdamArrays,
  { step, rate, weightDecay, gradientScale }: AdamStep,
): void {
  const squareBias = Math.sqrt(1 - SQUARE_DECAY ** step);
  const args = [
    ...[weights, gradient, mean, square].map((array) => workspace.address(array, weights.length)),
    ...[gradientScale, (rate * squareBias) / (1 - MEAN_DECAY ** step), 1 - rate * weightDecay],
    ...[MEAN_DECAY, SQUARE_DECAY, EPSILON * squareBias],
  ];
  overRuns(workspace, 'adamRun', args, weights.length);
}
