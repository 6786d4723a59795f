// Every dataset, comparison and application of Tan et al., as one resumable piece of work.
import path from 'node:path';
import { InputError } from '../errors/input-error.ts';
import type { Evaluation } from '../learn/evaluation/evaluate.ts';
import { vertexCount } from '../mesh/triangle-mesh.ts';
import type { Scores } from '../metrics/scorecard.ts';
import type { Project } from '../project/project.ts';
import {
  BALL,
  HOLES,
  type Plan,
  planComparisons,
  type PlannedGroup,
  type PlannedRow,
  SHEET,
  tenSubjects,
} from './comparisons.ts';
import { writeWhole } from './kept-result.ts';
import { studyLatents } from './latent-study.ts';
import { distinctTrials, keyOf, partsOf, ROBOT } from './parts.ts';
import { choosePhysicsWeight } from './physics-weight.ts';
import { studyPoses } from './pose-study.ts';
import { NDCG, SPEED_UPS } from './published.ts';
import { reportPage } from './report/page.ts';
import {
  changeFrom,
  type ComparedGroup,
  inOrder,
  type Results,
  type SubjectFacts,
} from './results.ts';
import { runRobotTasks } from './robot-tasks.ts';
import type { Scale } from './scales.ts';
import { Study, type StudyContext } from './study.ts';
import { timeSequence } from './timing.ts';
import { recipeTrial, subjectOf, type Trial } from './trial.ts';
import { type Verdict, verdictsOn } from './verdicts.ts';

export interface Reproduction {
  /** The HTML file. */
  readonly report: string;
  readonly verdicts: readonly Verdict[];
  readonly results: Results;
}

/** How far through its sequence a dataset is pictured. */
const PICTURED_SHARE = 0.45;

/** Trains and scores the models of these parts. */
async function runComparisons(
  study: Study,
  parts: readonly string[],
): Promise<{ plan: Plan; evaluations: Map<string, Evaluation>; scores: Map<PlannedRow, Scores> }> {
  const weights: Record<string, number> = {};
  for (const subject of tenSubjects(study.scale)) {
    if (parts.includes(subject.name))
      weights[subject.name] = await choosePhysicsWeight(study, subject);
  }
  const plan = planComparisons(study.scale, weights);
  const evaluations = new Map<string, Evaluation>();
  for (const trial of distinctTrials(plan)) {
    if (parts.includes(trial.subject.name))
      evaluations.set(keyOf(trial), await study.evaluate(trial));
  }
  const scores = new Map<PlannedRow, Scores>();
  for (const row of Object.values(plan).flat(2)) {
    const evaluation = evaluations.get(keyOf(row.trial));
    if (!evaluation) continue;
    const { rms, sted, phys } =
      row.score === 'sparseComponents'
        ? await study.scoreSparseComponents(row.trial)
        : evaluation[row.score];
    scores.set(row, { rms, sted, phys });
  }
  return { plan, evaluations, scores };
}

function runRobot({ folder, scale, context }: Study): Promise<Results['robot']> {
  context.onPart?.('robot tasks');
  return runRobotTasks(path.join(folder, ROBOT), scale.name, context);
}

/** Does the long work of these parts, for a later `reproduce` to find. */
export async function prepareParts(
  folder: string,
  scale: Scale,
  parts: readonly string[],
  context: StudyContext = {},
): Promise<void> {
  const known = partsOf(scale);
  const unknown = parts.find((part) => !known.includes(part));
  if (unknown !== undefined) {
    throw new InputError(
      `The ${scale.name} scale has no part "${unknown}". Its parts are: ${known.join(', ')}.`,
    );
  }
  const study = new Study(folder, scale, context);
  await runComparisons(study, parts);
  if (parts.includes(ROBOT)) await runRobot(study);
}

function compare(group: PlannedGroup, scoresByRow: Map<PlannedRow, Scores>): ComparedGroup {
  const scores = group.map((row) => scoresByRow.get(row) as Scores);
  const [baseline] = group;
  const rows = group.map(({ method, published }, at) => ({
    method,
    scores: scores[at],
    change: at > 0 ? changeFrom(inOrder(scores[0]), inOrder(scores[at])) : undefined,
    publishedChange:
      at > 0 && baseline.published && published
        ? changeFrom(baseline.published, published)
        : undefined,
  }));
  return { subject: baseline.trial.subject.name, rows };
}

function factsOf(project: Project, title: string): SubjectFacts {
  const { cloth, sequences } = project.resolved();
  const [{ frames, inputHash }] = sequences;
  return {
    title,
    vertices: vertexCount(cloth.mesh),
    frames,
    unconverged: sequences.reduce(
      (sum, sequence) => sum + project.frames.stored(sequence.inputHash).unconverged,
      0,
    ),
    triangles: [...cloth.mesh.triangles],
    held: cloth.grasps.flatMap((grasp) => grasp.vertices),
    obstacles: cloth.obstacles,
    picture: [...project.frames.read(inputHash, Math.floor(PICTURED_SHARE * frames), 1)],
  };
}

async function applications(
  study: Study,
): Promise<Pick<Results, 'times' | 'latentMaps' | 'poses'>> {
  const { scale } = study;
  const trialOn = (name: string, resolution?: number): Trial =>
    recipeTrial(scale, subjectOf(scale, name, resolution));
  const latentMaps = [];
  for (const name of [SHEET, BALL]) {
    const trial = trialOn(name);
    const found = await study.measure(trial, 'map', (trained) =>
      studyLatents(trained, scale.mapPoints),
    );
    latentMaps.push({ ...found, subject: trial.subject.name, publishedNdcg: NDCG[name] });
  }
  const times = [];
  for (const name of [SHEET, HOLES]) {
    const trial = trialOn(name, scale.resolutions.full);
    const found = await study.measure(trial, 'time', (trained) =>
      timeSequence(trained, scale.timedFrames, study.context.signal),
    );
    times.push({ ...found, subject: trial.subject.name, publishedSpeedUp: SPEED_UPS[name] });
  }
  const posed = trialOn(SHEET);
  const { name: subject, resolution } = posed.subject;
  const { poses } = await study.measure(posed, 'poses', (trained) =>
    studyPoses(trained, resolution),
  );
  return { times, latentMaps, poses: { subject, poses } };
}

/** Keeps all that it makes in `folder`, picks up from whatever is there, and writes the report. */
export async function reproduce(
  folder: string,
  scale: Scale,
  context: StudyContext = {},
): Promise<Reproduction> {
  const study = new Study(folder, scale, context);
  const { plan, evaluations, scores } = await runComparisons(study, partsOf(scale));
  const evaluationOf = (trial: Trial): Evaluation => evaluations.get(keyOf(trial)) as Evaluation;
  const subjects: Record<string, SubjectFacts> = {};
  for (const { subject } of distinctTrials(plan)) {
    subjects[subject.name] ??= await study.withFrames(subject, (project) =>
      factsOf(project, subject.dataset.title),
    );
  }
  const comparisons = Object.entries(plan).map(([name, groups]) => [
    name,
    groups.map((group) => compare(group, scores)),
  ]);
  const errorOverTime = plan.wholeSequences[0].map(({ method, trial, score }) => [
    method,
    evaluationOf(trial).errorOverTime[score === 'meanShape' ? score : 'learned'],
  ]);
  const results: Results = {
    scale: scale.name,
    subjects,
    comparisons: Object.fromEntries(comparisons) as Results['comparisons'],
    errorOverTime: Object.fromEntries(errorOverTime) as Results['errorOverTime'],
    ...(await applications(study)),
    robot: await runRobot(study),
  };
  const verdicts = verdictsOn(results);
  const report = path.join(folder, 'report.html');
  writeWhole(path.join(folder, 'results.json'), JSON.stringify({ verdicts, ...results }));
  writeWhole(report, reportPage(results, verdicts, scale));
  return { report, verdicts, results };
}
