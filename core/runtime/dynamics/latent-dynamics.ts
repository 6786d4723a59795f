import type { OnnxGraph, Value } from '../../formats/writers/onnx.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import type { Model } from '../model.ts';
import type { DynamicsKind, LatentState, LatentStep } from './kind.ts';
import { DYNAMICS_KINDS, type DynamicsWeights } from './registry.ts';

type Dynamics = Model['dynamics'];

export function kindOf({ kind }: DynamicsWeights): DynamicsKind<DynamicsWeights> {
  return DYNAMICS_KINDS[kind];
}

/** The state of a rollout that has passed through these two latent vectors. */
export function startingState(
  dynamics: Dynamics,
  twoBack: Float32Array,
  oneBack: Float32Array,
): LatentState {
  const memory = kindOf(dynamics).startingMemory(dynamics, twoBack, oneBack);
  return { latents: oneBack.slice(), memory };
}

/** A step of any kind, clamped to the training range so that every rollout stays finite. */
export function clampedStep(dynamics: Dynamics, workspace: Workspace): LatentStep {
  const step = kindOf(dynamics).createStep(dynamics, workspace);
  const bounds = dynamics.latentBounds;
  const latent = bounds.length / 2;
  return (state, controls) => {
    step(state, controls);
    const { latents } = state;
    for (let at = 0; at < latents.length;) {
      for (let part = 0; part < latent; part++, at++) {
        const value = latents[at];
        const most = bounds[latent + part];
        // Written so that NaN ends on the lower bound.
        latents[at] = value > bounds[part] ? (value < most ? value : most) : bounds[part];
      }
    }
  };
}

/** `clampedStep` in ONNX operators. */
export function clampedStepGraph(
  dynamics: Dynamics,
  graph: OnnxGraph,
  state: LatentState<Value>,
  controls: readonly Value[],
): LatentState<Value> {
  const { latents, memory } = kindOf(dynamics).stepGraph(dynamics, graph, state, controls);
  const bounds = dynamics.latentBounds;
  const least = graph.floats(bounds.subarray(0, bounds.length / 2));
  const most = graph.floats(bounds.subarray(bounds.length / 2));
  return { latents: graph.node('Min', [graph.node('Max', [latents, least]), most]), memory };
}
