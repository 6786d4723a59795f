import { InputError } from '../../errors/input-error.ts';
import type { Evaluation } from '../../learn/evaluation/evaluate.ts';
import { hashOf } from '../../project/hashes.ts';
import type { Project } from '../../project/project.ts';
import type { ResolvedSequence } from '../../project/resolved-scene.ts';
import type { JobContext } from '../context.ts';
import { isSimulated, simulatedSequence } from '../simulation/reference.ts';
import { inSlices } from '../time-slices.ts';
import { refuseUnlearnable } from './learnable.ts';
import { playableModel } from './playable-model.ts';

export interface EvaluationRequest {
  /** The processor time that each simulated rival may have taken in all. With 0, none is simulated. */
  readonly rivalSeconds?: number;
}

/** Whether the project has sequences to score this model on, all of them simulated. */
export function canEvaluate(project: Project, name: string): boolean {
  const sequences = project.resolved().scoredSequences(project.runs.model(name).settings);
  return sequences.length > 0 && sequences.every((one) => isSimulated(project, one));
}

/** Scores a model and stores the scores with it, unless they are up to date. */
export async function evaluate(
  project: Project,
  name: string,
  context: JobContext = {},
  { rivalSeconds }: EvaluationRequest = {},
): Promise<Evaluation> {
  const resolved = project.resolved();
  const scored = resolved.scoredSequences(project.runs.model(name).settings);
  const run = playableModel(project, resolved, name, scored);
  refuseUnlearnable(project, scored);
  if (scored.length === 0) {
    throw new InputError(`${project.path}: no sequence has the role "test". Add one first.`);
  }
  // A training sequence that has lost its frames cannot be replayed, but need not stop the scoring.
  const isNeeded = (one: ResolvedSequence): boolean =>
    scored.includes(one) || isSimulated(project, one);
  const sequences = resolved.sequences
    .filter(isNeeded)
    .map((sequence) => simulatedSequence(project, resolved, sequence.name));

  const { evaluationSteps, rolledOut } = await import('../../learn/evaluation/evaluate.ts');
  const { DEFAULT_RIVAL_SECONDS, simulatedRivals } = await import('./simulated-rivals.ts');
  const names = rolledOut(sequences).map((sequence) => sequence.name);
  const seconds = rivalSeconds ?? DEFAULT_RIVAL_SECONDS;
  const simulated = await simulatedRivals(project, names, seconds, context);
  const inputHash = resolved.evaluationHash(run.settings);
  const rivalsHash = hashOf(
    sequences.map((sequence) => sequence.inputHash),
    [simulated.coarse, simulated.referenceSpread].map((rival) =>
      Array.from(rival?.rollouts.values() ?? [], ({ frames }) => frames.length),
    ),
  );
  const stored = project.runs.evaluation(run);
  if (stored?.inputHash === inputHash && stored.rivalsHash === rivalsHash)
    return stored.evaluation as Evaluation;

  context.onEvent?.({ type: 'progress', progress: { stage: 'evaluating', done: 0, total: 0 } });
  const options = { simulated, preset: run.preset };
  const evaluation = await inSlices(
    evaluationSteps(project.runs.modelBytes(name), resolved.cloth, sequences, options),
    context.signal,
  );
  project.runs.saveEvaluation(run, { inputHash, rivalsHash, evaluation });
  context.onEvent?.({ type: 'saved' });
  return evaluation;
}
