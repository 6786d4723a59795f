import type { PlanReport } from '../../control/planning/goal.ts';
import type { FitReport } from '../../fit/report.ts';
import type { Project } from '../../project/project.ts';
import type { JobContext } from '../context.ts';
import { fit } from '../fitting/fit.ts';
import { planFit } from '../fitting/plan.ts';
import { canEvaluate, evaluate } from '../models/evaluate.ts';
import { refuseUnlearnable } from '../models/learnable.ts';
import { type PlanRequest, setUpPlan } from '../models/plan-setup.ts';
import { plan } from '../models/plan.ts';
import { planTraining, train, type TrainingRequest } from '../models/train.ts';
import { checkHealth } from '../simulation/check-health.ts';
import { simulate } from '../simulation/simulate.ts';

export type JobRequest =
  | { readonly kind: 'simulate'; readonly sequences?: readonly string[] }
  | ({ readonly kind: 'train' } & TrainingRequest)
  | { readonly kind: 'fit' }
  | ({ readonly kind: 'plan' } & PlanRequest)
  | { readonly kind: 'check' }
  | { readonly kind: 'evaluate'; readonly name: string };

/** What a job finds that the project does not keep. */
export interface JobResult {
  /** Of a fit that is done. */
  readonly report?: FitReport;
  /** Of a plan that is done. */
  readonly plan?: PlanReport;
}

/** Refuses what is wrong already. Missing frames are not, since a job ahead may make them. */
export function checkJob(project: Project, request: JobRequest): void {
  if (request.kind === 'train') {
    planTraining(project, request);
    refuseUnlearnable(project, project.resolved().trainingSequences());
  }
  if (request.kind === 'fit') planFit(project);
  if (request.kind === 'plan') setUpPlan(project, request);
  if (request.kind === 'simulate') {
    for (const name of request.sequences ?? []) project.resolved().sequence(name);
  }
}

export async function runJob(
  project: Project,
  request: JobRequest,
  context: JobContext,
): Promise<JobResult | undefined> {
  switch (request.kind) {
    case 'simulate':
      await simulate(project, request.sequences, context);
      return;
    case 'check':
      await checkHealth(project, undefined, context);
      return;
    case 'train':
      await train(project, request, context);
      // The model is ready, and nobody should have to wait for a simulation to see it.
      if (canEvaluate(project, request.name))
        await evaluate(project, request.name, context, { rivalSeconds: 0 });
      return;
    case 'evaluate':
      await evaluate(project, request.name, context);
      return;
    case 'plan':
      return { plan: await plan(project, request, context) };
    case 'fit': {
      const report = await fit(project, context);
      // With its keys in the saved order, so that a front can compare it with the scene's.
      const edit = { ...report.edit, to: project.resolved().scene.material };
      return { report: { ...report, edit } };
    }
  }
}
