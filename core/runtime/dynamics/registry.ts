import { residualMlp } from './residual-mlp.ts';
import { sleepingMlp } from './sleeping-mlp.ts';

/** Under the `kind` of their weights, which a model file names. */
export const DYNAMICS_KINDS = { mlp: residualMlp, 'sleeping-mlp': sleepingMlp };

export type DynamicsKindName = keyof typeof DYNAMICS_KINDS;
export type DynamicsWeights = ReturnType<(typeof DYNAMICS_KINDS)[DynamicsKindName]['load']>;
