import { expect, test } from 'vitest';
import { GraphConvolution } from '../../core/kernels/graph-convolution.ts';
import { Workspace } from '../../core/kernels/workspace.ts';
import { neighboursOf } from '../../core/linalg/graph.ts';
import { createSheet } from '../../core/mesh/sheet.ts';
import { vertexNeighbours } from '../../core/mesh/topology.ts';
import { dotProduct, largestDifference, noise } from '../support/cloths.ts';

const graph = vertexNeighbours(createSheet({ resolution: 3, size: 1 }));
const VERTICES = 9;

function plain(input: number[], mixing: number[], activation: number[], transposed: boolean) {
  return input.map((_, at) => {
    const [output, vertex] = [at % 9, Math.floor(at / 9) % VERTICES];
    const frame = at - output - 9 * vertex;
    const ring = [...neighboursOf(graph, vertex)];
    let sum = activation[output];
    for (let channel = 0; channel < 9; channel++) {
      const weight = transposed ? 9 * output + channel : 9 * channel + output;
      const mean =
        ring.reduce((total, other) => total + input[frame + 9 * other + channel], 0) / ring.length;
      sum += input[frame + 9 * vertex + channel] * mixing[weight] + mean * mixing[81 + weight];
    }
    return sum > 0 ? sum : sum * Math.exp(activation[9 + output]);
  });
}

test.each([false, true])(
  'matches the plain formula and its finite differences (transposed: %s)',
  (transposed) => {
    const workspace = new Workspace();
    const kernel = new GraphConvolution(workspace, graph);
    const inWorkspace = (seed: number, length: number, size: number) =>
      workspace.copy(Float32Array, noise(seed, length, size));
    const [input, upstream, output] = [1, 2, 3].map((seed) =>
      inWorkspace(seed, 2 * 9 * VERTICES, 1),
    );
    const weights = { mixing: noise(4, 162, 0.3), activation: noise(5, 18, 0.5), transposed };
    const args = [input, weights.mixing, weights.activation].map((values) => Array.from(values));

    kernel.apply(kernel.pack(weights), input, output);
    expect(largestDifference(output, plain(args[0], args[1], args[2], transposed))).toBeLessThan(
      1e-5,
    );

    const gradients = args.map(({ length }) => inWorkspace(6, length, 1));
    kernel.backward(
      weights,
      { input, output, upstream },
      { input: gradients[0], mixing: gradients[1], activation: gradients[2] },
    );
    args.forEach((values, which) => {
      const differences = values.map((value, at) => {
        const [above, below] = [1e-6, -1e-6].map((step) => {
          const [x, mixing, activation] = args.with(which, values.with(at, value + step));
          return dotProduct(plain(x, mixing, activation, transposed), upstream);
        });
        return (above - below) / 2e-6;
      });
      expect(largestDifference(gradients[which], differences)).toBeLessThan(1e-4);
    });
  },
);
