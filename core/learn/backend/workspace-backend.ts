import * as tf from '@tensorflow/tfjs';
import type { Workspace } from '../../kernels/workspace.ts';
import type { Bridge } from './bridge.ts';

interface Stored {
  readonly values: Float32Array;
  references: number;
}

/** A TensorFlow.js back end whose float32 tensors live in a workspace, where the kernels work. */
export class WorkspaceBackend extends tf.KernelBackend implements Bridge {
  readonly workspace: Workspace;
  // On each stored tensor a plain Map is several times faster than the library's weak one.
  private readonly stored = new Map<object, Stored>();

  constructor(workspace: Workspace) {
    super();
    this.workspace = workspace;
  }

  /** A new tensor, whose values `fill` must write. */
  output(shape: number[], fill: (values: Float32Array) => void): tf.TensorInfo {
    const values = this.workspace.reserve(Float32Array, tf.util.sizeFromShape(shape));
    const dataId = {};
    this.stored.set(dataId, { values, references: 1 });
    fill(values);
    return { dataId, shape, dtype: 'float32' };
  }

  /** The tensor's own values, not a copy. */
  view({ dataId }: Pick<tf.TensorInfo, 'dataId'>): Float32Array {
    return this.entry(dataId).values;
  }

  create(shapes: number[][], fill: (values: Float32Array[]) => void): tf.Tensor[] {
    const outputs = shapes.map((shape) => this.output(shape, () => undefined));
    const tensors = outputs.map((output) => tf.engine().makeTensorFromTensorInfo(output));
    this.update(tensors, fill);
    return tensors;
  }

  update(tensors: tf.Tensor[], change: (values: Float32Array[]) => void): void {
    change(tensors.map((tensor) => this.view(tensor)));
  }

  override write(
    values: tf.backend_util.BackendValues,
    shape: number[],
    dtype: tf.DataType,
  ): object {
    if (dtype !== 'float32') throw new TypeError(`This back end holds float32, not ${dtype}.`);
    return this.output(shape, (out) => out.set(values as Float32Array)).dataId;
  }

  override readSync(dataId: object): Float32Array {
    return this.view({ dataId }).slice();
  }

  override read(dataId: object): Promise<Float32Array> {
    return Promise.resolve(this.readSync(dataId));
  }

  override refCount(dataId: object): number {
    return this.stored.get(dataId)?.references ?? 0;
  }

  override incRef(dataId: object): void {
    this.entry(dataId).references++;
  }

  override disposeData(dataId: object, force: boolean = false): boolean {
    const entry = this.stored.get(dataId);
    if (entry === undefined) return true;
    if (--entry.references > 0 && !force) return false;
    this.workspace.free(entry.values);
    return this.stored.delete(dataId);
  }

  override numDataIds(): number {
    return this.stored.size;
  }

  override memory(): { unreliable: boolean } {
    return { unreliable: false };
  }

  override floatPrecision(): 32 {
    return 32;
  }

  override timerAvailable(): boolean {
    return false;
  }

  override dispose(): void {
    this.stored.clear();
  }

  private entry(dataId: object): Stored {
    const entry = this.stored.get(dataId);
    if (entry === undefined) throw new Error('The tensor has been disposed.');
    return entry;
  }
}
