import type * as tf from '@tensorflow/tfjs';
import { adam, squaredDistance } from '../../kernels/elementwise.ts';
import { activeWorkspace, updateVariables, valuesOf } from '../backend/tensors.ts';
import { GradientClip } from './gradient-clip.ts';
import type { Parameter, RunState } from './state.ts';

/** AdamW (Loshchilov and Hutter 2019), with each gradient clipped to a multiple of recent ones. */
export class Adam {
  private readonly parameters: readonly Parameter[];
  private readonly averages: tf.Variable[][];
  private readonly clip: GradientClip;

  constructor(state: RunState, prefix: string, parameters: readonly Parameter[]) {
    this.parameters = parameters;
    this.averages = parameters.map(({ name, variable: { shape, size } }) =>
      ['mean', 'square'].map((kind) =>
        state.variable(`${prefix}.${kind}.${name}`, shape, () => new Float32Array(size)),
      ),
    );
    this.clip = new GradientClip(state, prefix);
  }

  /** `step` counts from 1. Returns false, and changes nothing, if the gradient is not finite. */
  apply(gradients: tf.NamedTensorMap, step: number, rate: number): boolean {
    const workspace = activeWorkspace();
    const squares = Object.values(gradients).map((gradient) =>
      squaredDistance(workspace, valuesOf(gradient)),
    );
    const length = Math.sqrt(squares.reduce((sum, part) => sum + part, 0));
    if (!Number.isFinite(length)) return false;
    const gradientScale = this.clip.scaleFor(length);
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
