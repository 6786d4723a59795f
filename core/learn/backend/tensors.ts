// The door between tensors and the arrays that kernels take.
import * as tf from '@tensorflow/tfjs';
import type { Workspace } from '../../kernels/workspace.ts';
import type { WorkspaceBackend } from './workspace-backend.ts';

function backend(): WorkspaceBackend {
  return tf.backend() as WorkspaceBackend;
}

export function activeWorkspace(): Workspace {
  return backend().workspace;
}

/** The tensor's own values, valid until it is disposed. */
export function valuesOf(tensor: tf.Tensor): Float32Array {
  return backend().view(tensor);
}

/** A new tensor, whose values `fill` must write. */
export function makeTensor(shape: number[], fill: (values: Float32Array) => void): tf.Tensor {
  return tf.engine().makeTensorFromTensorInfo(backend().output(shape, fill));
}

export function tensorFrom(shape: number[], values: ArrayLike<number>): tf.Tensor {
  return makeTensor(shape, (out) => out.set(values));
}

/** The same values, through which no gradient flows. */
export function stopGradient(tensor: tf.Tensor): tf.Tensor {
  const { dataId, shape, dtype } = tensor;
  backend().incRef(dataId);
  return tf.engine().makeTensorFromTensorInfo({ dataId, shape, dtype });
}
