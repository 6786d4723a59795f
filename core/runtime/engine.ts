import { Workspace } from '../kernels/workspace.ts';
import { Decoder, type Precision } from './decoder.ts';
import { LatentDynamics } from './dynamics.ts';
import { FeatureSpace } from './feature-space.ts';
import type { Model } from './model.ts';

/** A model made ready to run. It holds no state, so any number of rollouts can share it. */
export interface Engine {
  readonly model: Model;
  readonly space: FeatureSpace;
  readonly dynamics: LatentDynamics;
  readonly decoder: Decoder;
}

export const DEFAULT_PRECISION: Precision = 'int8';

export function createEngine(model: Model, precision: Precision = DEFAULT_PRECISION): Engine {
  const workspace = new Workspace();
  const space = new FeatureSpace(workspace, model, model.features);
  return {
    model,
    space,
    dynamics: new LatentDynamics(workspace, model.dynamics),
    decoder: new Decoder(space, model.embedding, precision),
  };
}
