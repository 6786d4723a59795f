// The paper tunes λ_ephys for each dataset. Here that is done on validation frames alone.
import type { Study } from './study.ts';
import { PHYSICS_WEIGHT, recipeTrial, type Subject } from './trial.ts';

export const CANDIDATE_WEIGHTS = [PHYSICS_WEIGHT, PHYSICS_WEIGHT / 5, PHYSICS_WEIGHT / 25];
/** Half of the 5% that is allowed on the test frames. */
export const MOST_VALIDATION_COST = 0.025;

/** The largest candidate that leaves the validation frames' M_rms nearly as it is without, or else the least. */
export async function choosePhysicsWeight(study: Study, subject: Subject): Promise<number> {
  const errorWith = (weight: number): Promise<number> =>
    study.withModel(
      recipeTrial(study.scale, subject, { 'loss.ephys': weight }),
      ({ runs }, model) => Math.sqrt(runs.losses(runs.model(model)).at(-1)?.heldOut?.vert ?? NaN),
    );
  const allowed = (1 + MOST_VALIDATION_COST) * (await errorWith(0));
  for (const weight of CANDIDATE_WEIGHTS.slice(0, -1)) {
    if ((await errorWith(weight)) <= allowed) return weight;
  }
  return Math.min(...CANDIDATE_WEIGHTS);
}
