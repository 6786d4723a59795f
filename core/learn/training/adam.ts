import type * as tf from '@tensorflow/tfjs';
import { adam, squaredDistance } from '../../kernels/elementwise.ts';
import { activeWorkspace, updateVariables, valuesOf } from '../backend/tensors.ts';
import type { Parameter, RunState } from './state.ts';

/** One badly stretched frame can give a gradient hundreds of times the usual size. */
const CLIP_OVER_USUAL = 2;
const USUAL_DECAY = 0.95;

/** AdamW (Loshchilov and Hutter 2019), with each gradient clipped to a multiple of recent ones. */
export class Adam {
  private readonly parameters: readonly Parameter[];
  private readonly averages: tf.Variable[][];
  private readonly usualLength: Float64Array;

  constructor(state: RunState, prefix: string, parameters: readonly Parameter[]) {
    this.parameters = parameters;
    this.averages = parameters.map(({ name, variable: { shape, size } }) =>
      ['mean', 'square'].map((kind) =>
        state.variable(`${prefix}.${kind}.${name}`, shape, () => new Float32Array(size)),
      ),
    );
    this.usualLength = state.array(`${prefix}.usualLength`, () => new Float64Array(1));
  }

  /** `step` counts from 1. Returns false, and changes nothing, if the gradient is not finite. */
  apply(gradients: tf.NamedTensorMap, step: number, rate: number): boolean {
    const workspace = activeWorkspace();
    const squares = Object.values(gradients).map((gradient) =>
      squaredDistance(workspace, valuesOf(gradient)),
    );
    const length = Math.sqrt(squares.reduce((sum, part) => sum + part, 0));
    if (!Number.isFinite(length)) return false;
    const usual = this.usualLength[0] || length;
    const clipped = Math.min(length, CLIP_OVER_USUAL * usual);
    this.usualLength[0] = USUAL_DECAY * usual + (1 - USUAL_DECAY) * clipped;
    const gradientScale = length > 0 ? clipped / length : 1;
    this.parameters.forEach(({ name, variable, rateScale, weightDecay }, at) => {
      if (gradients[name] === undefined) return;
      const gradient = valuesOf(gradients[name]);
      updateVariables([variable, ...this.averages[at]], ([weights, mean, square]) =>
        adam(
          workspace,
          { weights, gradient, mean, square },
          { step, rate: rate * rateScale, weightDecay, gradientScale },
        ),
      );
    });
    return true;
  }
}
