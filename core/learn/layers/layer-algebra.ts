// Rewriting trained layers into the plain form that the runtime plays.
import { Matrix } from 'ml-matrix';
import type { DenseLayer } from '../../runtime/dense-layer.ts';

function weightsOf({ weights, bias }: DenseLayer): Matrix {
  return Matrix.from1DArray(weights.length / bias.length, bias.length, weights);
}

export function layerOf(weights: Matrix, bias: ArrayLike<number>): DenseLayer {
  return { weights: Float32Array.from(weights.to1DArray()), bias: Float32Array.from(bias) };
}

/** One layer that does what two do with no activation between them. */
export function chain(first: DenseLayer, second: DenseLayer): DenseLayer {
  const bias = Matrix.rowVector(Array.from(first.bias))
    .mmul(weightsOf(second))
    .addRowVector(Array.from(second.bias));
  return layerOf(weightsOf(first).mmul(weightsOf(second)), bias.to1DArray());
}

/** One wide MLP whose output is the mean of these, which all have one shape. */
export function meanOfMlps(mlps: readonly (readonly DenseLayer[])[]): DenseLayer[] {
  return mlps[0].map((sample, depth, { length }) => {
    const { rows, columns } = weightsOf(sample);
    // They share their inputs and their outputs, and keep their hidden units apart.
    const rowStep = depth === 0 ? 0 : rows;
    const columnStep = depth === length - 1 ? 0 : columns;
    const share = columnStep === 0 ? 1 / mlps.length : 1;
    const weights = Matrix.zeros(
      rows + rowStep * (mlps.length - 1),
      columns + columnStep * (mlps.length - 1),
    );
    const bias = new Float32Array(weights.columns);
    mlps.forEach((layers, at) => {
      const layer = layers[depth];
      layer.weights.forEach((weight, entry) => {
        const [row, column] = [
          at * rowStep + Math.floor(entry / columns),
          at * columnStep + (entry % columns),
        ];
        weights.set(row, column, weights.get(row, column) + share * weight);
      });
      layer.bias.forEach((value, column) => (bias[at * columnStep + column] += share * value));
    });
    return layerOf(weights, bias);
  });
}
