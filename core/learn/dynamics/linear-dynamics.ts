import { matMul } from '../../kernels/matmul.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import { ridgeRegression } from '../../linalg/least-squares.ts';
import type { TrainingSettings } from '../settings.ts';

const RIDGE = 1e-4;
/** A start that grows by more than this within one unroll leaves no gradient worth following. */
const MOST_GROWTH = 1e3;
/** Weak modes are mostly noise, so they are raised only this part of the way to unit size. */
const WHITENING = 0.5;

/** Rows of (modes₁, modes₁ − modes₂, controls), and of the modes that followed. */
export interface Transitions {
  readonly count: number;
  readonly feedbackModes: number;
  readonly inputs: Float32Array;
  readonly outputs: Float32Array;
}

/** The groups of controls that the network is shown, by their indices. */
type ShownControls = readonly (readonly number[])[];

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

function inputScales(
  sizes: Float32Array,
  feedbackModes: number,
  shown: ShownControls,
): Float32Array {
  const scales = new Float32Array(sizes.length);
  const scaleGroup = (members: number[], whitening: number): void => {
    const largest = Math.max(...members.map((at) => sizes[at]));
    for (const at of members) {
      const size = Math.max(sizes[at], 1e-4 * largest) ** whitening * largest ** (1 - whitening);
      scales[at] = largest > 1e-6 ? 1 / size : 0;
    }
  };
  for (const first of [0, feedbackModes])
    scaleGroup(
      Array.from({ length: feedbackModes }, (_, at) => first + at),
      WHITENING,
    );
  // Controls share one scale within a group: a direction in which the grasps never moved must not
  // be magnified until the first tremor along it throws the network.
  for (const members of shown)
    scaleGroup(
      members.map((at) => 2 * feedbackModes + at),
      0,
    );
  return scales;
}

/** The largest mode after `frames` frames with no controls, from a start of the usual sizes. The strongest's is 1. */
function growth(
  weights: Float32Array,
  inputSize: Float32Array,
  feedbackModes: number,
  frames: number,
): number {
  const latent = weights.length / inputSize.length;
  let state = Array.from(inputSize.subarray(0, 2 * feedbackModes));
  for (let frame = 0; frame < frames; frame++) {
    const modes = Array.from({ length: feedbackModes }, (_, mode) =>
      state.reduce((sum, value, at) => sum + value * weights[at * latent + mode], 0),
    );
    state = [...modes, ...modes.map((value, mode) => value - state[mode])];
  }
  return Math.max(...state.map(Math.abs));
}

/**
 * Only `residual` weights are fitted. Those of `increment` repeat the last frame, and those of
 * `plain` are zero, which leaves an MLP to do everything.
 */
export function fitLinearDynamics(
  workspace: Workspace,
  { count, feedbackModes, inputs, outputs }: Transitions,
  shown: ShownControls,
  { kind, unroll }: { kind: TrainingSettings['dynamics']; unroll: number },
): LinearDynamics {
  const [width, latent] = [inputs.length / count, outputs.length / count];
  const inputMean = columnMeans(inputs, count, 1).fill(0, 0, 2 * feedbackModes);
  const centred = inputs.map((value, at) => value - inputMean[at % width]);
  const inputSize = columnSizes(centred, count);
  const inputScale = inputScales(inputSize, feedbackModes, shown);
  const weights = new Float32Array(width * latent);
  const unexplained = outputs.slice();
  for (let mode = 0; kind !== 'plain' && mode < feedbackModes; mode++) {
    weights[mode * latent + mode] = 1;
    for (let row = 0; row < count; row++)
      unexplained[row * latent + mode] -= inputs[row * width + mode];
  }
  if (kind === 'residual') {
    // The ridge draws the fit towards standing still, not towards the mean shape.
    const scaled = centred.map((value, at) => value * inputScale[at % width]);
    // Few frames can give a fit that explodes, and then it is drawn harder.
    for (let ridge = RIDGE; ridge < 1 / RIDGE; ridge *= 10) {
      const fit = ridgeRegression(workspace, scaled, unexplained, count, ridge).to1DArray();
      fit.forEach((weight, at) => {
        const input = Math.floor(at / latent);
        weights[at] =
          Number(input < feedbackModes && at % latent === input) + weight * inputScale[input];
      });
      if (growth(weights, inputSize, feedbackModes, unroll) < MOST_GROWTH) break;
    }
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
