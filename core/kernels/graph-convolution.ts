import { floatBits, type Links, linkTable } from './link-table.ts';
import type { Workspace } from './workspace.ts';

export const CHANNELS = 9;
const ROW = 12;
const [BIAS, SLOPE, FILTER_SIZE] = [18 * ROW, 19 * ROW, 20 * ROW];
const SUM_SIZE = 20 * CHANNELS;

export interface ConvolutionWeights {
  /** [own or neighbours' mean, input channel, output channel] */
  readonly mixing: ArrayLike<number>;
  /** Reads `mixing` with its inputs and outputs swapped, as a tied decoder does. */
  readonly transposed: boolean;
  /** [2, channel]: the bias, then the logarithm of the leaky ReLU's slope below zero. */
  readonly activation: ArrayLike<number>;
}

export interface ConvolutionPass {
  readonly input: Float32Array;
  readonly output: Float32Array;
  readonly upstream: Float32Array;
}

export interface ConvolutionGradients {
  readonly input: Float32Array;
  readonly mixing?: Float32Array;
  readonly activation?: Float32Array;
}

/** y = leakyReLU(x · W + (mean of x over the one-ring) · W_N + b), on [frame, vertex, 9]. */
export class GraphConvolution {
  readonly workspace: Workspace;
  private readonly vertexCount: number;
  private readonly means: number;
  private readonly transposedMeans: number;

  constructor(workspace: Workspace, { starts, neighbours }: Links) {
    this.workspace = workspace;
    this.vertexCount = starts.length - 1;
    const record = (link: number, averaging: number): number[] => [
      4 * CHANNELS * neighbours[link],
      floatBits(1 / (starts[averaging + 1] - starts[averaging])),
    ];
    this.means = linkTable(workspace, starts, record);
    this.transposedMeans = linkTable(workspace, starts, (link) => record(link, neighbours[link]));
  }

  /** The weights in the kernel's layout, for `apply`. */
  pack({ mixing, transposed, activation }: ConvolutionWeights): Float32Array {
    const filter = this.workspace.zeros(Float32Array, FILTER_SIZE);
    forEachWeight(transposed, (side, input, output, at) => {
      filter[ROW * (CHANNELS * side + input) + output] = mixing[at];
    });
    for (let channel = 0; channel < CHANNELS; channel++) {
      filter[BIAS + channel] = activation[channel];
      filter[SLOPE + channel] = Math.exp(activation[CHANNELS + channel]);
    }
    return filter;
  }

  apply(filter: Float32Array, input: Float32Array, output: Float32Array): void {
    const { workspace, vertexCount } = this;
    const args = [this.means, vertexCount, workspace.address(filter, FILTER_SIZE)];
    args.push(workspace.address(input), workspace.address(output, input.length));
    const frameSize = CHANNELS * vertexCount;
    workspace.runTasks('convolveFrame', args, input.length / frameSize, 4 * frameSize);
  }

  backward(weights: ConvolutionWeights, pass: ConvolutionPass, out: ConvolutionGradients): void {
    const { workspace, vertexCount } = this;
    const frames = pass.input.length / (CHANNELS * vertexCount);
    const forward = this.pack(weights);
    const activation = new Float32Array(2 * CHANNELS);
    const filter = this.pack({ ...weights, transposed: !weights.transposed, activation });
    const sums = workspace.reserve(Float32Array, frames * SUM_SIZE);
    const arrays = [pass.input, pass.output, pass.upstream, out.input];
    const args = [
      ...[this.transposedMeans, vertexCount, workspace.address(filter)],
      workspace.address(forward.subarray(SLOPE)),
      ...arrays.map((array) => workspace.address(array, pass.input.length)),
      workspace.address(sums),
    ];
    workspace.runTasks('convolveFrameBackward', args, frames, 8 * CHANNELS * vertexCount);
    for (let at = SUM_SIZE; at < sums.length; at++) sums[at % SUM_SIZE] += sums[at];
    forEachWeight(weights.transposed, (side, input, output, at) => {
      if (out.mixing) out.mixing[at] = sums[CHANNELS * (CHANNELS * side + input) + output];
    });
    out.activation?.set(sums.subarray(SUM_SIZE - 2 * CHANNELS, SUM_SIZE));
    workspace.free(forward, filter, sums);
  }
}

function forEachWeight(
  transposed: boolean,
  visit: (side: number, input: number, output: number, at: number) => void,
): void {
  for (let at = 0; at < 2 * CHANNELS * CHANNELS; at++) {
    const [row, column] = [Math.floor(at / CHANNELS) % CHANNELS, at % CHANNELS];
    const side = Math.floor(at / CHANNELS ** 2);
    visit(side, transposed ? column : row, transposed ? row : column, at);
  }
}
