import * as tf from '@tensorflow/tfjs';
import type { Workspace } from '../../kernels/workspace.ts';

/** How the kernels reach the tensors of a back end. */
export interface Bridge {
  readonly workspace: Workspace;
  /** The tensor's values in the workspace, valid until it is disposed. Not to be written. */
  view(tensor: tf.Tensor): Float32Array;
  /** New tensors, whose values `fill` must write. */
  create(shapes: number[][], fill: (values: Float32Array[]) => void): tf.Tensor[];
  update(variables: tf.Variable[], change: (values: Float32Array[]) => void): void;
}

/** For a back end that keeps its tensors to itself: copies them in and out. */
export class CopyingBridge implements Bridge {
  readonly workspace: Workspace;
  private readonly copies = new Map<object, Float32Array>();

  constructor(workspace: Workspace) {
    this.workspace = workspace;
  }

  view(tensor: tf.Tensor): Float32Array {
    let copy = this.copies.get(tensor.dataId);
    if (copy === undefined) {
      copy = this.reserve(tensor.size);
      copy.set(tensor.dataSync());
      this.copies.set(tensor.dataId, copy);
    }
    return copy;
  }

  create(shapes: number[][], fill: (values: Float32Array[]) => void): tf.Tensor[] {
    const arrays = shapes.map((shape) => this.reserve(tf.util.sizeFromShape(shape)));
    fill(arrays);
    return arrays.map((values, at) => this.adopt(values, shapes[at]));
  }

  update(variables: tf.Variable[], change: (values: Float32Array[]) => void): void {
    const arrays = variables.map((variable) => this.view(variable));
    change(arrays);
    variables.forEach((variable, at) => {
      this.copies.delete(variable.dataId);
      tf.tidy(() => variable.assign(this.adopt(arrays[at], variable.shape)));
    });
  }

  private adopt(values: Float32Array, shape: number[]): tf.Tensor {
    const tensor = tf.tensor(values.slice(), shape);
    this.copies.set(tensor.dataId, values);
    return tensor;
  }

  /** Nothing tells a bridge when a tensor is disposed, so it looks before it takes much more room. */
  private reserve(length: number): Float32Array {
    if (length > 100_000 || this.copies.size % 256 === 255) {
      for (const [dataId, values] of this.copies) {
        if (tf.backend().refCount(dataId) > 0) continue;
        this.copies.delete(dataId);
        this.workspace.free(values);
      }
    }
    return this.workspace.reserve(Float32Array, length);
  }
}
