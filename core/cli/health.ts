import type { Health, Problem } from '../health/problem.ts';
import type { JobContext } from '../jobs/context.ts';
import { checkHealth } from '../jobs/simulation/check-health.ts';
import { oneLine } from '../project/file-errors.ts';
import type { Project } from '../project/project.ts';
import { counted, warn } from './output.ts';

const MOST_WARNINGS = 10;

function describe({ sequence, frame, message }: Problem): string {
  return `sequence "${sequence}", frame ${frame}: ${message}`;
}

/** Each kind of note is said once, however many sequences have it. */
function printNotes(notes: readonly Problem[]): void {
  for (const [first, ...others] of Map.groupBy(notes, ({ kind }) => kind).values()) {
    const more =
      others.length > 0 ? ` The same goes for ${counted(others.length, 'other sequence')}.` : '';
    console.error(`note: ${oneLine(describe(first))}${more}`);
  }
}

export function listHealth({ problems, notes }: Health): void {
  for (const problem of problems) warn(describe(problem));
  printNotes(notes);
}

/** For a command that uses the frames of these sequences, or of all. It checks any that need it. */
export async function warnOfProblems(
  project: Project,
  names: readonly string[] | undefined,
  context?: JobContext,
): Promise<readonly Problem[]> {
  const { problems } = await checkHealth(project, names, context);
  for (const problem of problems.slice(0, MOST_WARNINGS)) warn(describe(problem));
  const hidden = problems.length - MOST_WARNINGS;
  if (hidden > 0) warn(`"selvage status" lists ${counted(hidden, 'more problem')}.`);
  return problems;
}

export function warnOfTrainingProblems(project: Project): Promise<readonly Problem[]> {
  const sequences = project.resolved().trainingSequences();
  return warnOfProblems(
    project,
    sequences.map(({ name }) => name),
  );
}

/** For the JSON of a command that names problems only where there are some. */
export function ifAny(problems: readonly Problem[]): { problems?: readonly Problem[] } {
  return problems.length > 0 ? { problems } : {};
}
