import type { Model } from '../../runtime/model.ts';
import { DEFAULT_THICKNESS } from '../../scene/cloth.ts';
import type { TrainingRun } from './run.ts';

type Copied = 'frameRate' | 'thickness' | 'material' | 'warp' | 'integrator' | 'startShape';

/** Whether the cloth's material made all the training frames. */
export function knowsMaterial({ sequences }: TrainingRun): boolean {
  return sequences.every(({ role, obeysMaterial }) => role === 'test' || obeysMaterial !== false);
}

/** What a model takes from its run as it is. */
export function clothOfModel(run: TrainingRun): Pick<Model, Copied | 'training'> {
  const { frameRate, thickness = DEFAULT_THICKNESS, material, warp, integrator } = run.cloth;
  return {
    frameRate,
    thickness,
    ...(knowsMaterial(run) && { material, warp, integrator }),
    training: run.settings,
    startShape: run.startShape,
  };
}
