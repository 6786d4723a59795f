// No network stands exactly still, and the least drift adds up. So, as a body does in a physics
// engine, a cloth that has all but stopped goes to sleep, until anything that it is told changes.
import type { Workspace } from '../../kernels/workspace.ts';
import { damaged } from '../tensor-reader.ts';
import type { DynamicsKind, LatentStep } from './kind.ts';
import { residualMlp, type ResidualMlpWeights } from './residual-mlp.ts';

/** A control that changes by no more than this has not changed. */
const SAME_CONTROL = 1e-6;

export interface SleepingMlpWeights extends Omit<ResidualMlpWeights, 'kind'> {
  readonly kind: 'sleeping-mlp';
  /** [latent]: a step is still if it is shorter than 1 when multiplied by these. */
  readonly stillness: Float32Array;
  /** So many still steps in a row put it to sleep. */
  readonly patience: number;
}

const awake = ({ linear, layers }: SleepingMlpWeights): ResidualMlpWeights => ({
  kind: 'mlp',
  linear,
  layers,
});

function controlCountOf({ linear: { weights, bias } }: SleepingMlpWeights): number {
  return weights.length / bias.length - 2 * bias.length;
}

/** Its memory is z₂, then the count of still steps, then the last controls. */
export const sleepingMlp: DynamicsKind<SleepingMlpWeights> = {
  save(weights, file) {
    residualMlp.save(awake(weights), file);
    file.put('dynamics.stillness', weights.stillness);
    file.put('dynamics.patience', Float32Array.of(weights.patience));
  },

  load(file, sizes) {
    const [patience] = file.floats('dynamics.patience', 1);
    if (patience < 1) throw damaged('its "dynamics.patience" is less than one step');
    const stillness = file.floats('dynamics.stillness', sizes.latent);
    return { ...residualMlp.load(file, sizes), kind: 'sleeping-mlp', stillness, patience };
  },

  startingMemory(weights, twoBack) {
    const memory = new Float32Array(twoBack.length + 1 + controlCountOf(weights));
    memory.set(twoBack);
    return memory;
  },

  createStep,

  stepGraph(weights, graph, { latents, memory }, controls) {
    const latent = weights.stillness.length;
    const ends = [0, latent, latent + 1, latent + 1 + controlCountOf(weights)];
    const [previous, count, told] = [0, 1, 2].map((at) =>
      graph.slice(memory, 1, ends[at], ends[at + 1]),
    );
    const state = { latents, memory: previous };
    const next = residualMlp.stepGraph(awake(weights), graph, state, controls).latents;
    const now = graph.concat(controls, 1);
    const change = graph.node('Abs', [graph.subtract(now, told)]);
    const largest = graph.node('ReduceMax', [change], { axes: [1] });
    const isSame = graph.node('LessOrEqual', [largest, graph.floats([SAME_CONTROL])]);
    const isDrowsy = graph.node('GreaterOrEqual', [count, graph.floats([weights.patience])]);
    const move = graph.multiply(graph.subtract(next, latents), graph.floats(weights.stillness));
    const squared = graph.sum(graph.multiply(move, move), 1);
    const isSlow = graph.node('Less', [squared, graph.floats([1])]);
    const isStill = graph.node('And', [isSame, graph.node('Or', [isDrowsy, isSlow])]);
    const counted = graph.add(count, graph.floats([1]));
    return {
      latents: graph.node('Where', [graph.node('And', [isSame, isDrowsy]), latents, next]),
      memory: graph.concat(
        [latents, graph.node('Where', [isStill, counted, graph.floats([0])]), now],
        1,
      ),
    };
  },
};

function createStep(weights: SleepingMlpWeights, workspace: Workspace): LatentStep {
  const { stillness, patience } = weights;
  const step = residualMlp.createStep(awake(weights), workspace);
  const [latent, controlCount] = [stillness.length, controlCountOf(weights)];
  return (state, controls) => {
    step(state, controls);
    const { latents, memory } = state;
    for (let row = 0; row * latent < latents.length; row++) {
      const previous = row * (latent + 1 + controlCount);
      const count = previous + latent;
      let isStill = true;
      for (let at = 0; at < controlCount; at++) {
        const control = controls[row * controlCount + at];
        isStill &&= Math.abs(control - memory[count + 1 + at]) <= SAME_CONTROL;
        memory[count + 1 + at] = control;
      }
      if (isStill && memory[count] >= patience) {
        latents.set(memory.subarray(previous, count), row * latent);
      } else if (isStill) {
        let squared = 0;
        for (let at = 0; at < latent; at++)
          squared += ((latents[row * latent + at] - memory[previous + at]) * stillness[at]) ** 2;
        isStill = squared < 1;
      }
      memory[count] = isStill ? memory[count] + 1 : 0;
    }
  };
}
