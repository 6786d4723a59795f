// Goals that unseen motions reach, planned on the shake scene's model and on its reference.
import { copyFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { goalSchema } from '../../core/control/planning/goal.ts';
import { Limits } from '../../core/control/planning/limits.ts';
import { distanceOf, predictOnReference } from '../../core/control/planning/predictors.ts';
import { searchPlan } from '../../core/control/planning/search.ts';
import { setUpPlan } from '../../core/jobs/models/plan-setup.ts';
import { plan } from '../../core/jobs/models/plan.ts';
import { inSlices } from '../../core/jobs/time-slices.ts';
import { median } from '../../core/linalg/median.ts';
import { positionOf } from '../../core/linalg/vector3.ts';
import { ClothSimulator } from '../../core/physics/simulator.ts';
import { Project } from '../../core/project/project.ts';
import { decodeModel } from '../../core/runtime/model-file.ts';
import { autoRun } from './auto.ts';
import { figure, print } from './report.ts';
import { createProject, RESULTS, shakeScene } from './shake.ts';

const HEM = Array.from({ length: 17 }, (_, at) => 272 + at);
const SECONDS = [2, 3, 4, 5, 6];

/** The whole hem, at five times in each test sequence. */
export function hemGoals(project: Project, names: string[]) {
  return names.flatMap((name) =>
    SECONDS.map((time) => {
      const shape = project.frames.read(project.resolved().find(name).inputHash, 60 * time, 1);
      const targets = HEM.map((vertex) => ({ vertex, time, position: positionOf(shape, vertex) }));
      return goalSchema.parse({ targets });
    }),
  );
}

async function measure(project: Project, model: string) {
  const { scene, cloth } = project.resolved();
  const tests = scene.sequences.filter(({ role }) => role === 'test').map(({ name }) => name);
  const goals = hemGoals(project, tests);
  const onReference = (goal) => {
    const { motion, targets } = setUpPlan(project, { model, sequence: 'trial', goal });
    const limits = new Limits(decodeModel(project.runs.modelBytes(model)), motion, goal.speedLimit);
    const predict = predictOnReference(new ClothSimulator(cloth), undefined, motion, targets);
    return { motion, limits, predict, tolerance: goal.tolerance };
  };
  const reports = [];
  for (const [at, goal] of goals.entries())
    reports.push(await plan(project, { model, sequence: `plan-${at}`, goal }, { threads: 1 }));
  const [simulated, predicted, seconds] = ['simulated', 'predicted', 'seconds'].map((key) =>
    reports.map((report) => report[key] as number),
  );
  const unmoved = goals
    .map(onReference)
    .map(({ motion, predict }) => distanceOf(predict([new Float64Array(motion.size)])[0]));
  print({
    work: `${goals.length} goals for the hem, the median in the reference`,
    measured: `on the model ${figure(median(predicted))} mm; the worst ${figure(Math.max(...simulated))} mm; ${reports.filter((one) => one.isReached).length} within 25 mm`,
    baseline: `holding still ${figure(median(unmoved))} mm`,
    ...{ result: `${figure(median(simulated))} mm`, target: '≤ 25 mm' },
    met: median(simulated) <= 25,
  });
  print({
    ...{
      work: 'The slowest plan, with its check',
      measured: `median ${figure(median(seconds))} s`,
    },
    ...{ result: `${figure(Math.max(...seconds))} s`, target: '< 10 s' },
    met: Math.max(...seconds) < 10,
  });
  const searches = [];
  for (const goal of goals) {
    const [search, began] = [onReference(goal), performance.now()];
    const found = await inSlices(searchPlan(search));
    const taken = (performance.now() - began) / 1000;
    searches.push({ taken, distance: distanceOf(search.predict([found])[0]) });
  }
  const distances = searches.map(({ distance }) => distance);
  const ratios = searches.map(({ taken }, at) => taken / seconds[at]);
  print({
    work: 'The same search on the reference, at the median',
    measured: `${figure(median(distances))} mm in ${figure(median(searches.map(({ taken }) => taken)))} s; the worst ${figure(Math.max(...distances))} mm; ${distances.filter((one) => one <= 25).length} within 25 mm`,
    baseline: `on the model ${figure(median(simulated))} mm in ${figure(median(seconds))} s`,
    result: `${figure(median(ratios))}× as long, from ${figure(Math.min(...ratios))}× to ${figure(Math.max(...ratios))}×`,
  });
}

export async function benchPlan() {
  const scene = shakeScene(17);
  const { model } = await autoRun('shake-17', scene, { seed: 1 });
  const copy = path.join(RESULTS, 'plans.selvage');
  copyFileSync(createProject('shake-17', scene), copy);
  await Project.use(copy, (project) => measure(project, model)).finally(() => rmSync(copy));
}
