import type { Project } from '../../project/project.ts';
import type { JobContext } from '../context.ts';
import { canEvaluate, evaluate } from '../models/evaluate.ts';
import { planTraining, train, type TrainingRequest } from '../models/train.ts';
import { simulate } from '../simulation/simulate.ts';

export type JobRequest =
  | { readonly kind: 'simulate'; readonly sequences?: readonly string[] }
  | ({ readonly kind: 'train' } & TrainingRequest)
  | { readonly kind: 'evaluate'; readonly name: string };

/** Refuses what is wrong already. Missing frames are not, since a job ahead may make them. */
export function checkJob(project: Project, request: JobRequest): void {
  if (request.kind === 'train') planTraining(project, request);
  if (request.kind === 'simulate') {
    for (const name of request.sequences ?? []) project.resolved().sequence(name);
  }
}

export async function runJob(
  project: Project,
  request: JobRequest,
  context: JobContext,
): Promise<void> {
  switch (request.kind) {
    case 'simulate':
      await simulate(project, request.sequences, context);
      return;
    case 'train':
      await train(project, request, context);
      if (canEvaluate(project, request.name)) await evaluate(project, request.name, context);
      return;
    case 'evaluate':
      await evaluate(project, request.name, context);
  }
}
