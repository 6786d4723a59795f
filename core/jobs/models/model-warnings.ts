import { InputError } from '../../errors/input-error.ts';
import type { Verdict } from '../../metrics/verdict.ts';
import type { Project } from '../../project/project.ts';
import { isSimulated, simulatedSequence } from '../simulation/reference.ts';
import { inSlices } from '../time-slices.ts';
import { refuseUnlearnable } from './learnable.ts';
import { playableModel } from './playable-model.ts';

/** So that an export stays quick, however many there are. */
const MOST_SEQUENCES = 4;
/** As for `evaluate`. A shorter sequence leaves next to nothing to predict. */
const FEWEST_FRAMES = 5;

/** That of the stored scores or, where there are none, one that needs no simulation. */
async function currentVerdict(project: Project, name: string): Promise<Verdict | undefined> {
  const resolved = project.resolved();
  const run = project.runs.model(name);
  const stored = project.runs.evaluation(run);
  if (stored?.evaluation.verdict && stored.inputHash === resolved.evaluationHash(run.settings))
    return stored.evaluation.verdict;

  const available = resolved.sequences.filter(
    (one) => one.frames >= FEWEST_FRAMES && isSimulated(project, one),
  );
  if (available.length === 0) return stored?.evaluation.verdict;
  const { rolledOut, verdictSteps } = await import('../../learn/evaluation/evaluate.ts');
  const { simulatedRivals } = await import('./simulated-rivals.ts');
  const sequences = available.map((one) => simulatedSequence(project, resolved, one.name));
  const scored = rolledOut(sequences).slice(0, MOST_SEQUENCES);
  const names = scored.map((sequence) => sequence.name);
  const played = names.map((one) => resolved.find(one));
  playableModel(project, resolved, name, played);
  refuseUnlearnable(project, played);
  const options = { simulated: await simulatedRivals(project, names, 0), preset: run.preset };
  const bytes = project.runs.modelBytes(name);
  return inSlices(verdictSteps(bytes, resolved.cloth, sequences, scored, options));
}

/** What someone who exports this model must know: that it does no better than a rival. */
export async function modelWarnings(project: Project, name: string): Promise<string[]> {
  project.runs.model(name);
  try {
    const verdict = await currentVerdict(project, name);
    return verdict && !verdict.beatsRivals ? [verdict.text] : [];
  } catch (error) {
    // A model that cannot play the project's sequences can still be exported.
    if (error instanceof InputError) return [];
    throw error;
  }
}
