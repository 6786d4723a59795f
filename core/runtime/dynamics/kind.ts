// What a kind of dynamics must do once it is trained: be saved, step, and be exported.
import type { OnnxGraph, Value } from '../../formats/writers/onnx.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import type { TensorReader } from '../tensor-reader.ts';
import type { TensorWriter } from '../tensor-writer.ts';

/** Each has one row for each rollout. */
export interface LatentState<Rows = Float32Array> {
  readonly latents: Rows;
  /** Whatever else the dynamics keep of the past. */
  readonly memory: Rows;
}

/** Advances a state by one frame, in place. The controls are [row, controls]. */
export type LatentStep = (state: LatentState, controls: Float32Array) => void;

export interface DynamicsKind<Weights> {
  save(weights: Weights, file: TensorWriter): void;
  /** Checks every size, since the kernels check none. */
  load(file: TensorReader, sizes: { latent: number; controls: number }): Weights;
  /** One row of memory, for a rollout that starts from these two latent vectors. */
  startingMemory(weights: Weights, twoBack: Float32Array, oneBack: Float32Array): Float32Array;
  createStep(weights: Weights, workspace: Workspace): LatentStep;
  /** The same step in ONNX operators. */
  stepGraph(
    weights: Weights,
    graph: OnnxGraph,
    state: LatentState<Value>,
    controls: readonly Value[],
  ): LatentState<Value>;
}
