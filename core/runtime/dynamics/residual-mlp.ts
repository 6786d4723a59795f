import type { Workspace } from '../../kernels/workspace.ts';
import { type DenseLayer, mlpGraph } from '../dense-layer.ts';
import { Mlp } from '../mlp.ts';
import { damaged } from '../tensor-reader.ts';
import type { DynamicsKind, LatentStep } from './kind.ts';

export interface ResidualMlpWeights {
  readonly kind: 'mlp';
  readonly linear: DenseLayer;
  readonly layers: readonly DenseLayer[];
}

/** z = linear(x) + layers(x), where x joins z₁, z₁ − z₂ and the controls. Its memory is z₂. */
export const residualMlp: DynamicsKind<ResidualMlpWeights> = {
  save({ linear, layers }, file) {
    file.layer('dynamics.linear', linear);
    file.layers('dynamics.layers', layers);
  },

  load(file, { latent, controls }) {
    const inputs = 2 * latent + controls;
    const layers = file.layers('dynamics.layers', inputs, latent);
    if (layers.length === 0) throw damaged('it has no "dynamics.layers"');
    return { kind: 'mlp', linear: file.layer('dynamics.linear', inputs, latent), layers };
  },

  startingMemory: (_weights, twoBack) => twoBack.slice(),

  createStep,

  stepGraph({ linear, layers }, graph, { latents, memory }, controls) {
    const input = graph.concat([latents, graph.subtract(latents, memory), ...controls], 1);
    const next = graph.add(mlpGraph(graph, [linear], input), mlpGraph(graph, layers, input));
    return { latents: next, memory: latents };
  },
};

/** A row of memory begins with z₂, and may go on with what the caller keeps there. */
function createStep(weights: ResidualMlpWeights, workspace: Workspace): LatentStep {
  const latent = weights.linear.bias.length;
  const networks = [[weights.linear], weights.layers].map((layers) => new Mlp(workspace, layers));
  return ({ latents, memory }, controls) => {
    const rows = latents.length / latent;
    const controlSize = controls.length / rows;
    const input = workspace.reserve(Float32Array, 2 * latents.length + controls.length);
    for (let row = 0, to = 0; row < rows; row++) {
      let previous = (row * memory.length) / rows;
      for (let at = row * latent; at < (row + 1) * latent; at++, to++, previous++) {
        input[to] = latents[at];
        input[to + latent] = latents[at] - memory[previous];
        memory[previous] = latents[at];
      }
      to += latent;
      for (let at = row * controlSize; at < (row + 1) * controlSize; at++)
        input[to++] = controls[at];
    }
    const linear = networks[0].apply(input);
    const residual = networks[1].apply(input);
    for (let at = 0; at < latents.length; at++) latents[at] = linear[at] + residual[at];
    workspace.free(input, linear, residual);
  };
}
