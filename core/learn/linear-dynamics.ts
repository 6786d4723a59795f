import { matMul } from '../kernels/matmul.ts';
import { PLACEMENT_SIZE } from '../kernels/placement.ts';
import type { Workspace } from '../kernels/workspace.ts';
import { ridgeRegression } from '../linalg/least-squares.ts';

const RIDGE = Number(process.env.RIDGE ?? 1e-4);
/** Weak modes are mostly noise, so they are raised only this part of the way to unit size. */
const WHITENING = Number(process.env.WH ?? 0.5);

/** Rows of (modes₁, modes₁ − modes₂, controls), and of the modes that followed. */
export interface Transitions {
  readonly count: number;
  readonly fedModes: number;
  readonly inputs: Float32Array;
  readonly outputs: Float32Array;
}

/** Which parts of the controls the network is shown. */
export interface ControlView {
  readonly motion: boolean;
  readonly placement: boolean;
}

/** next = (input − inputMean) · weights, and the scales that suit an MLP beside it. */
export interface LinearDynamics {
  readonly inputMean: Float32Array;
  readonly inputScale: Float32Array;
  readonly weights: Float32Array;
  /** The size of what the linear model leaves unexplained in each mode. */
  readonly outputScale: Float32Array;
  /** The root mean square of each input. */
  readonly inputSize: Float32Array;
}

export const LINEAR_DYNAMICS = [
  'inputMean',
  'inputScale',
  'weights',
  'outputScale',
  'inputSize',
] as const;

function columnMeans(values: Float32Array, rows: number, power: number): Float32Array {
  const sums = new Float64Array(values.length / rows);
  for (let at = 0; at < values.length; at++) sums[at % sums.length] += values[at] ** power;
  return Float32Array.from(sums, (sum) => sum / rows);
}

const columnSizes = (values: Float32Array, rows: number): Float32Array =>
  columnMeans(values, rows, 2).map(Math.sqrt);

function inputScales(sizes: Float32Array, fedModes: number, view: ControlView): Float32Array {
  const scales = new Float32Array(sizes.length);
  const group = (sizes.length - 2 * fedModes - PLACEMENT_SIZE) / 3;
  let start = 0;
  // Controls share one scale within a group: a direction in which the grasps never moved must not
  // be magnified until the first tremor along it throws the network.
  const scaleGroup = (length: number, whitening: number, isShown: boolean): void => {
    const largest = Math.max(...sizes.subarray(start, start + length));
    for (const end = start + length; start < end; start++) {
      const size = Math.max(sizes[start], 1e-4 * largest) ** whitening * largest ** (1 - whitening);
      scales[start] = isShown && largest > 1e-6 ? 1 / size : 0;
    }
  };
  scaleGroup(fedModes, WHITENING, true);
  scaleGroup(fedModes, WHITENING, true);
  scaleGroup(group, 0, true);
  scaleGroup(group, 0, view.motion);
  scaleGroup(group, 0, view.motion);
  scaleGroup(2, 0, view.placement);
  scaleGroup(3, 0, view.placement);
  return scales;
}

/** Where `isFitted` is false the weights are zero, and an MLP is left to do everything. */
export function fitLinearDynamics(
  workspace: Workspace,
  { count, fedModes, inputs, outputs }: Transitions,
  view: ControlView,
  isFitted: boolean,
): LinearDynamics {
  const [width, latent] = [inputs.length / count, outputs.length / count];
  const inputMean = columnMeans(inputs, count, 1).fill(0, 0, 2 * fedModes);
  const centred = inputs.map((value, at) => value - inputMean[at % width]);
  const inputSize = columnSizes(centred, count);
  const inputScale = inputScales(inputSize, fedModes, view);
  const weights = new Float32Array(width * latent);
  const unexplained = outputs.slice();
  if (isFitted) {
    // The ridge draws the fit towards standing still, not towards the mean shape.
    for (let mode = 0; mode < fedModes; mode++) {
      for (let row = 0; row < count; row++)
        unexplained[row * latent + mode] -= inputs[row * width + mode];
      weights[mode * latent + mode] = 1;
    }
    const scaled = centred.map((value, at) => value * inputScale[at % width]);
    const fit = ridgeRegression(workspace, scaled, unexplained, count, RIDGE).to1DArray();
    fit.forEach((weight, at) => (weights[at] += weight * inputScale[Math.floor(at / latent)]));
    const [x, w] = [centred, weights].map((values) => workspace.copy(Float32Array, values));
    const predicted = matMul(workspace, x, w, { rows: count, depth: width, columns: latent });
    predicted.forEach((value, at) => (unexplained[at] = outputs[at] - value));
    workspace.free(x, w, predicted);
  }
  return {
    inputMean,
    inputScale,
    inputSize,
    weights,
    outputScale: columnSizes(unexplained, count),
  };
}
