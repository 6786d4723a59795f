// The door between tensors and the arrays that kernels take.
import * as tf from '@tensorflow/tfjs';
import type { Workspace } from '../../kernels/workspace.ts';
import { activeBridge } from './session.ts';

export function activeWorkspace(): Workspace {
  return activeBridge().workspace;
}

/** The tensor's values in the workspace, valid until it is disposed. Not to be written. */
export function valuesOf(tensor: tf.Tensor): Float32Array {
  return activeBridge().view(tensor);
}

/** New tensors, whose values `fill` must write. */
export function makeTensors(
  shapes: number[][],
  fill: (values: Float32Array[]) => void,
): tf.Tensor[] {
  return activeBridge().create(shapes, fill);
}

export function makeTensor(shape: number[], fill: (values: Float32Array) => void): tf.Tensor {
  return makeTensors([shape], (values) => fill(values[0]))[0];
}

export function tensorFrom(shape: number[], values: ArrayLike<number>): tf.Tensor {
  return makeTensor(shape, (out) => out.set(values));
}

export function updateVariables(
  variables: tf.Variable[],
  change: (values: Float32Array[]) => void,
): void {
  activeBridge().update(variables, change);
}

export function setVariable(variable: tf.Variable, values: ArrayLike<number>): void {
  updateVariables([variable], ([stored]) => stored.set(values));
}
