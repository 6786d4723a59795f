import { InputError } from '../../errors/input-error.ts';
import type { Evaluation } from '../../learn/evaluation/evaluate.ts';
import type { Project } from '../../project/project.ts';
import type { ResolvedSequence } from '../../project/resolved-scene.ts';
import type { JobContext } from '../context.ts';
import { simulatedSequence } from '../simulation/reference.ts';
import { refuseUnlearnable } from './learnable.ts';
import { playableModel } from './playable-model.ts';

/** Whether the project has sequences to score this model on, all of them simulated. */
export function canEvaluate(project: Project, name: string): boolean {
  const sequences = project.resolved().scoredSequences(project.runs.model(name).settings);
  const isSimulated = ({ frames, inputHash }: ResolvedSequence): boolean =>
    project.frames.stored(inputHash).framesDone >= frames;
  return sequences.length > 0 && sequences.every(isSimulated);
}

/** Scores a model and stores the scores with it, unless they are up to date. */
export async function evaluate(
  project: Project,
  name: string,
  context: JobContext = {},
): Promise<Evaluation> {
  const resolved = project.resolved();
  const scored = resolved.scoredSequences(project.runs.model(name).settings);
  const run = playableModel(project, resolved, name, scored);
  refuseUnlearnable(project, scored);
  const inputHash = resolved.evaluationHash(run.settings);
  const stored = project.runs.evaluation(run);
  if (stored?.inputHash === inputHash) return stored.evaluation;

  const sequences = scored.map((sequence) => simulatedSequence(project, resolved, sequence.name));
  if (sequences.length === 0) {
    throw new InputError(`${project.path}: no sequence has the role "test". Add one first.`);
  }
  context.onEvent?.({ type: 'progress', progress: { stage: 'evaluating', done: 0, total: 0 } });
  const { evaluateModel } = await import('../../learn/evaluation/evaluate.ts');
  context.signal?.throwIfAborted();
  const evaluation = evaluateModel(project.runs.modelBytes(name), resolved.cloth, sequences);
  project.runs.saveEvaluation(run, { inputHash, evaluation });
  context.onEvent?.({ type: 'saved' });
  return evaluation;
}
