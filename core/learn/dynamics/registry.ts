import type { TrainingSettings } from '../settings.ts';
import type { Learner } from '../training/learner.ts';
import type { RunState } from '../training/state.ts';
import { MlpDynamics } from './mlp-dynamics.ts';
import type { TrainableDynamics } from './trainable.ts';

/** Under the values of the setting `dynamics`. */
const TRAINABLE_DYNAMICS: Record<
  TrainingSettings['dynamics'],
  new (state: RunState, learner: Learner) => TrainableDynamics
> = { residual: MlpDynamics, plain: MlpDynamics, increment: MlpDynamics };

/** The learner's data must hold its latent vectors. */
export function createDynamics(state: RunState, learner: Learner): TrainableDynamics {
  return new TRAINABLE_DYNAMICS[learner.settings.dynamics](state, learner);
}
