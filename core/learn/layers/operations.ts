// The differentiable operations that are each one kernel. A batch is [frame, everything else].
import * as tf from '@tensorflow/tfjs';
import * as elementwise from '../../kernels/elementwise.ts';
import type { EnergyKernel } from '../../kernels/energy.ts';
import type { ConvolutionWeights, GraphConvolution } from '../../kernels/graph-convolution.ts';
import type { FeatureSpace } from '../../runtime/feature-space.ts';
import { activeWorkspace, makeTensor, makeTensors, valuesOf } from '../backend/tensors.ts';

interface Differentiated {
  readonly value: tf.Tensor;
  /** Kept alive for `backward`, after the inputs. */
  readonly keep?: tf.Tensor[];
  backward(upstream: tf.Tensor, kept: tf.Tensor[]): tf.Tensor[];
}

function differentiable(inputs: tf.Tensor[], forward: () => Differentiated): tf.Tensor {
  return tf.customGrad((...args) => {
    const { value, keep = [], backward } = forward();
    (args.at(-1) as tf.GradSaveFunc)([...inputs, ...keep]);
    return { value, gradFunc: backward };
  })(...inputs);
}

export function meanOf(tensors: readonly tf.Tensor[]): tf.Tensor {
  const sum = tensors.reduce((total, tensor) => tf.add(total, tensor));
  return tensors.length > 1 ? tf.mul(sum, 1 / tensors.length) : sum;
}

export function silu(x: tf.Tensor): tf.Tensor {
  const workspace = activeWorkspace();
  return differentiable([x], () => ({
    value: makeTensor(x.shape, (out) => elementwise.silu(workspace, valuesOf(x), out)),
    backward: (upstream, [input]) => [
      makeTensor(x.shape, (out) =>
        elementwise.siluBackward(workspace, valuesOf(input), valuesOf(upstream), out),
      ),
    ],
  }));
}

/** The mean of (x − target)², differentiable in x alone. With no target, the mean of x². */
export function meanSquaredError(x: tf.Tensor, target?: tf.Tensor): tf.Tensor {
  const workspace = activeWorkspace();
  return differentiable([x], () => ({
    value: tf.scalar(
      elementwise.squaredDistance(workspace, valuesOf(x), target && valuesOf(target)) / x.size,
    ),
    keep: [target ?? x],
    backward: (upstream, kept) => {
      const scale = (2 * valuesOf(upstream)[0]) / x.size;
      const [a, b] = kept.map(valuesOf);
      return [
        makeTensor(x.shape, (out) =>
          elementwise.combine(workspace, scale, a, target ? -scale : 0, b, out),
        ),
      ];
    },
  }));
}

export interface ConvolutionTensors {
  readonly mixing: tf.Tensor;
  readonly activation: tf.Tensor;
  readonly transposed: boolean;
}

export function convolve(
  kernel: GraphConvolution,
  x: tf.Tensor,
  { mixing, activation, transposed }: ConvolutionTensors,
): tf.Tensor {
  const weights: ConvolutionWeights = {
    mixing: valuesOf(mixing),
    activation: valuesOf(activation),
    transposed,
  };
  return differentiable([x, mixing, activation], () => {
    const filter = kernel.pack(weights);
    const value = makeTensor(x.shape, (out) => kernel.apply(filter, valuesOf(x), out));
    kernel.workspace.free(filter);
    const shapes = [x.shape, mixing.shape, activation.shape];
    const backward = (upstream: tf.Tensor, [input, , , output]: tf.Tensor[]): tf.Tensor[] =>
      makeTensors(shapes, (gradients) =>
        kernel.backward(
          weights,
          { input: valuesOf(input), output: valuesOf(output), upstream: valuesOf(upstream) },
          { input: gradients[0], mixing: gradients[1], activation: gradients[2] },
        ),
      );
    return { value, keep: [value], backward };
  });
}

/** From features to world positions: for ACAP features, the inverse transform. */
export function reconstruct(
  space: FeatureSpace,
  features: tf.Tensor,
  boundaryConditions: tf.Tensor,
): tf.Tensor {
  const { reconstruction, positionSize } = space;
  return differentiable([features], () => ({
    value: makeTensor([features.shape[0], positionSize], (out) =>
      reconstruction.apply(valuesOf(features), valuesOf(boundaryConditions), out),
    ),
    keep: [boundaryConditions],
    backward: (upstream, [input, conditions]) => [
      makeTensor(features.shape, (out) =>
        reconstruction.backward(valuesOf(input), valuesOf(conditions), valuesOf(upstream), out),
      ),
    ],
  }));
}

/**
 * The mean of L_phys over a batch, less `offset`. No gradient goes to the two earlier frames:
 * summed over time, the full gradient would not vanish on a true trajectory (Tan et al., eq. 9–11).
 */
export function physicsLoss(
  energy: EnergyKernel,
  [twoBack, oneBack]: readonly tf.Tensor[],
  positions: tf.Tensor,
  offset: number,
): tf.Tensor {
  const [frames] = positions.shape;
  return differentiable([positions], () => {
    let total = 0;
    const forces = makeTensor(positions.shape, (out) => {
      total = energy.evaluateFrames(valuesOf(twoBack), valuesOf(oneBack), valuesOf(positions), out);
    });
    return {
      value: tf.scalar(total / frames - offset),
      keep: [forces],
      backward: (upstream, [, gradient]) => [tf.mul(gradient, valuesOf(upstream)[0] / frames)],
    };
  });
}

/**
 * What `physicsLoss` must lose so as to be level at reference frames p* that are no minima of it: the
 * mean of ∇L_phys(p*) · (p − p*). That leaves the Bregman divergence of L_phys.
 */
export function physicsSlope(
  energy: EnergyKernel,
  [twoBack, oneBack, reference]: readonly tf.Tensor[],
  positions: tf.Tensor,
): tf.Tensor {
  const [frames] = positions.shape;
  return differentiable([positions], () => {
    const forces = makeTensor(positions.shape, (out) => {
      energy.evaluateFrames(valuesOf(twoBack), valuesOf(oneBack), valuesOf(reference), out);
    });
    const [slopes, to, from] = [forces, positions, reference].map(valuesOf);
    let total = 0;
    for (let at = 0; at < slopes.length; at++) total += slopes[at] * (to[at] - from[at]);
    return {
      value: tf.scalar(total / frames),
      keep: [forces],
      backward: (upstream, [, gradient]) => [tf.mul(gradient, valuesOf(upstream)[0] / frames)],
    };
  });
}
