import * as tf from '@tensorflow/tfjs';
import type { Random } from '../../linalg/random.ts';
import type { DenseLayer } from '../../runtime/dense-layer.ts';
import { makeTensor, tensorFrom, valuesOf } from '../backend/tensors.ts';
import type { Parameter, RunState } from '../training/state.ts';
import { silu } from './operations.ts';
import type { TrainingNoise } from './training-noise.ts';

export interface DenseTensors {
  readonly weights: tf.Tensor;
  readonly bias: tf.Tensor;
}

export interface TrainableMlp {
  readonly layers: DenseTensors[];
  readonly parameters: Parameter[];
}

/** Layers between the given sizes. The last starts at zero, so the MLP starts by adding nothing. */
export function createMlp(
  state: RunState,
  prefix: string,
  sizes: number[],
  random: Random,
  weightDecay: number,
): TrainableMlp {
  const parameters: Parameter[] = [];
  const layers = sizes.slice(1).map((outputs, at) => {
    const inputs = sizes[at];
    const deviation = at === sizes.length - 2 ? 0 : 1 / Math.sqrt(inputs);
    const weights = state.variable(`${prefix}.${at}.weights`, [inputs, outputs], () =>
      Float32Array.from({ length: inputs * outputs }, () => deviation * random.normal()),
    );
    const bias = state.variable(`${prefix}.${at}.bias`, [outputs], () => new Float32Array(outputs));
    parameters.push(
      { name: weights.name, variable: weights, rateScale: 1, weightDecay },
      { name: bias.name, variable: bias, rateScale: 1, weightDecay: 0 },
    );
    return { weights, bias };
  });
  return { layers, parameters };
}

export function applyMlp(
  layers: readonly DenseTensors[],
  input: tf.Tensor,
  noise?: TrainingNoise,
): tf.Tensor {
  const activate = (x: tf.Tensor): tf.Tensor => noise?.drop(silu(x)) ?? silu(x);
  return layers.reduce(
    (x, { weights, bias }, at) => tf.add(tf.matMul(at > 0 ? activate(x) : x, weights), bias),
    input,
  );
}

export function copyLayer({ weights, bias }: DenseTensors): DenseLayer {
  return { weights: valuesOf(weights).slice(), bias: valuesOf(bias).slice() };
}

/** The same MLP with each input scaled first and each output scaled after. */
export function scaledMlp(
  layers: readonly DenseTensors[],
  inputs: Float32Array,
  outputs: Float32Array,
): DenseTensors[] {
  const scaled = [...layers];
  scaled[0] = { ...layers[0], weights: scaleMatrix(layers[0].weights, inputs) };
  const { weights, bias } = scaled[scaled.length - 1];
  scaled[scaled.length - 1] = {
    weights: scaleMatrix(weights, undefined, outputs),
    bias: tf.mul(bias, tensorFrom(bias.shape, outputs)),
  };
  return scaled;
}

export function scaleMatrix(
  matrix: tf.Tensor,
  rows?: Float32Array,
  columns?: Float32Array,
): tf.Tensor {
  const [height, width] = matrix.shape;
  const scales = makeTensor(matrix.shape, (out) => {
    for (let row = 0, at = 0; row < height; row++) {
      for (let column = 0; column < width; column++)
        out[at++] = (rows?.[row] ?? 1) * (columns?.[column] ?? 1);
    }
  });
  return tf.mul(matrix, scales);
}
