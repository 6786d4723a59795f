import { combine } from './elementwise.ts';
import type { Workspace } from './workspace.ts';

/** The rollouts in a batch are a multiple of this. */
export const UNROLL_BLOCK = 16;
/** So is every width. */
export const UNROLL_WIDTH = 8;

export interface UnrollShape {
  readonly modes: number;
  readonly controls: number;
  readonly hidden: readonly number[];
}

/** [modes] each. */
export interface ModeConstants {
  /** How far a mode moves in a frame for each unit of its speed. */
  readonly step: readonly number[];
  /** The weight of its squared error. */
  readonly metric: readonly number[];
  readonly least: readonly number[];
  readonly most: readonly number[];
}

/** A layer's place among the parameters: its weights [inputs, outputs], and then its biases. */
export interface LayerSlot {
  readonly inputs: number;
  readonly outputs: number;
  readonly offset: number;
}

/** The hidden layers, the output layer, and last a linear layer from the input to the output. */
export function layerSlots({ modes, controls, hidden }: UnrollShape): LayerSlot[] {
  const widths = [2 * modes + controls, ...hidden, modes];
  const sizes = [...widths.slice(1).map((width, at) => [widths[at], width]), [widths[0], modes]];
  let end = 0;
  return sizes.map(([inputs, outputs]) => {
    const offset = end;
    end += (inputs + 1) * outputs;
    return { inputs, outputs, offset };
  });
}

export function parameterCount(shape: UnrollShape): number {
  return layerSlots(shape).reduce((sum, { inputs, outputs }) => sum + (inputs + 1) * outputs, 0);
}

/** Rollouts and what they should give. Every array belongs to the workspace. */
export interface UnrollBatch {
  readonly rows: number;
  readonly frames: number;
  /** [row, 2 · modes]: the modes, then their speeds. A run leaves the last frame's here. */
  readonly states: Float32Array;
  /** [row, frame, controls] */
  readonly controls: Float32Array;
  /** [row, frame, modes] */
  readonly targets: Float32Array;
  /** [row, frame]: each frame's weight in the loss. */
  readonly weights: Float32Array;
  /** [row, frame]: a run writes each frame's squared distance from its target. */
  readonly errors: Float32Array;
}

/** Plays the network on a batch of rollouts, and gives the gradient of their error. */
export class UnrollKernel {
  readonly parameters: Float32Array;
  private readonly workspace: Workspace;
  private readonly shape: UnrollShape;
  private readonly description: number;

  constructor(workspace: Workspace, shape: UnrollShape, constants: ModeConstants) {
    const slots = layerSlots(shape);
    const { step, metric, least, most } = constants;
    const reserve = (length: number): number => workspace.reserve(Float32Array, length).byteOffset;
    this.workspace = workspace;
    this.shape = shape;
    this.parameters = workspace.zeros(Float32Array, parameterCount(shape));
    let tapeWidth = 0;
    const layers = slots.flatMap(({ inputs, outputs, offset }, at) => {
      const column = tapeWidth;
      if (at < slots.length - 1) tapeWidth += inputs + outputs;
      const size = inputs * outputs;
      return [inputs, outputs, 4 * offset, reserve(size), reserve(size), column];
    });
    this.description = workspace.table([
      ...[shape.modes, shape.controls, slots.length, workspace.table(layers)],
      ...[this.parameters.byteOffset, this.parameters.length, tapeWidth],
      Math.max(...slots.map(({ inputs }) => inputs)),
      workspace.copy(Float32Array, [...step, ...metric, ...least, ...most]).byteOffset,
    ]);
  }

  /** The caller frees its arrays. */
  createBatch(rows: number, frames: number): UnrollBatch {
    const { modes, controls } = this.shape;
    const perRow = (length: number): Float32Array =>
      this.workspace.zeros(Float32Array, rows * length);
    return {
      ...{ rows, frames, states: perRow(2 * modes), controls: perRow(frames * controls) },
      ...{ targets: perRow(frames * modes), weights: perRow(frames), errors: perRow(frames) },
    };
  }

  freeBatch({ states, controls, targets, weights, errors }: UnrollBatch): void {
    this.workspace.free(states, controls, targets, weights, errors);
  }

  play(batch: UnrollBatch): void {
    this.run(batch, 0, 0);
  }

  /** Plays, and writes the gradient of Σ weight · √(distance² + softness²). */
  differentiate(batch: UnrollBatch, softness: number, gradient: Float32Array): void {
    const { workspace } = this;
    const { length } = this.parameters;
    const parts = workspace.reserve(Float32Array, (batch.rows / UNROLL_BLOCK) * length);
    this.run(batch, softness, workspace.address(parts));
    gradient.set(parts.subarray(0, length));
    for (let at = length; at < parts.length; at += length)
      combine(workspace, 1, gradient, 1, parts.subarray(at, at + length), gradient);
    workspace.free(parts);
  }

  private run(batch: UnrollBatch, softness: number, gradients: number): void {
    const { workspace, description } = this;
    const { modes, controls } = this.shape;
    const { rows, frames } = batch;
    if (rows % UNROLL_BLOCK !== 0) throw new RangeError(`A batch cannot have ${rows} rows.`);
    const args = [
      ...[description, frames, workspace.address(batch.states, rows * 2 * modes)],
      workspace.address(batch.controls, rows * frames * controls),
      workspace.address(batch.targets, rows * frames * modes),
      ...[workspace.address(batch.weights, rows * frames), softness],
      ...[workspace.address(batch.errors, rows * frames), gradients],
    ];
    workspace.kernels.packLayers(description);
    const scratch = workspace.kernels.unrollScratchSize(description, frames);
    workspace.runTasks('unrollBlock', args, rows / UNROLL_BLOCK, scratch);
  }
}
