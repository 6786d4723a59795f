// The robot tasks from end to end: a project and a model for each, then every policy's episodes.
import { existsSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import { PLANNER_DEFAULTS } from '../control/planner.ts';
import { Task } from '../control/task.ts';
import {
  FULL_SIZE,
  HANDS,
  ROBOT_TASKS,
  robotScene,
  type RobotTask,
  SPEED_LIMIT,
  trainingSequences,
} from '../examples/robot-scene.ts';
import type { JobContext } from '../jobs/context.ts';
import { train } from '../jobs/models/train.ts';
import { createFromScene } from '../jobs/projects/create.ts';
import { simulate } from '../jobs/simulation/simulate.ts';
import { resolveSettings } from '../learn/settings.ts';
import { hashOf } from '../project/hashes.ts';
import { Project, PROJECT_EXTENSION } from '../project/project.ts';
import { LearnedCloth } from '../runtime/index.ts';
import type { Scene } from '../scene/schema.ts';
import { keptResult } from './kept-result.ts';
import { type MeasuredEpisode, measureEpisode, roundedMetres } from './robot-episode.ts';
import {
  ROBOT_POLICIES,
  type RobotPolicy,
  type RobotPolicyResults,
  type RobotResults,
  type RobotScale,
  type RobotTaskResults,
  type Spread,
} from './robot-results.ts';

export type * from './robot-results.ts';

interface Workload {
  readonly resolution: number;
  /** How many to train on, and how long each moves for. */
  readonly sequences: number;
  readonly sequenceSeconds: number;
  /** Changes to the preset. */
  readonly training: Readonly<Record<string, number>>;
  /** For each task and policy. Their hands have the seeds 1, 2, 3 and so on. */
  readonly episodes: number;
  readonly episodeSeconds: number;
}

const PRESET = 'quick';
const MODEL = 'planner';
const PICTURES = 3;

const steps = (embedding: number, dynamics: number): Record<string, number> => ({
  'steps.embedding': embedding,
  'steps.dynamics': dynamics,
  'steps.joint': 0,
});

/** The cloth stays near one shape, which a small model learns in few steps. */
export const SMALL_MODEL = { latent: 32, modes: 16, hidden: 64, unroll: 16, ...steps(60, 200) };

const WORKLOADS: Record<RobotScale, Workload> = {
  smoke: {
    resolution: 5,
    sequences: 3,
    sequenceSeconds: 3,
    training: { latent: 12, modes: 12, hidden: 16, unroll: 8, ...steps(2, 10) },
    episodes: 2,
    episodeSeconds: 1,
  },
  quick: { ...FULL_SIZE, resolution: 11, training: SMALL_MODEL, episodes: 3 },
  paper: { ...FULL_SIZE, training: SMALL_MODEL, episodes: 5 },
};

/** Makes the project `stem`.selvage, or brings it up to date, and returns its model file. */
export async function trainRobotModel(
  stem: string,
  scene: Scene,
  settings: Workload['training'],
  context: JobContext,
): Promise<Uint8Array> {
  const file = stem + PROJECT_EXTENSION;
  mkdirSync(path.dirname(file), { recursive: true });
  if (!existsSync(file)) createFromScene(file, scene);
  return Project.use(file, async (project) => {
    project.replaceScene(scene);
    await simulate(project, undefined, context);
    await train(project, { name: MODEL, preset: PRESET, settings }, context);
    return project.runs.modelBytes(MODEL);
  });
}

function spread(values: readonly number[]): Spread {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  const deviation = Math.sqrt(squares / Math.max(1, values.length - 1));
  return { mean, deviation, least: Math.min(...values), most: Math.max(...values) };
}

function summarise(measured: readonly MeasuredEpisode[]): RobotPolicyResults {
  const episodes = measured.map(({ episode }) => episode);
  return {
    score: spread(episodes.map(({ score }) => score)),
    modelError: spread(episodes.map(({ modelError }) => modelError)),
    episodes,
    pictures: measured[0].pictures,
  };
}

async function runTask(
  stem: string,
  name: RobotTask,
  workload: Workload,
  context: JobContext,
): Promise<RobotTaskResults> {
  const { resolution, episodes, episodeSeconds: seconds } = workload;
  const sequences = trainingSequences(name, workload.sequences, workload.sequenceSeconds);
  const scene = robotScene(resolution, sequences);
  const bytes = await trainRobotModel(stem, scene, workload.training, context);
  const task = new Task(name, resolution);
  const model = LearnedCloth.load(bytes);
  const sharedHash = hashOf(scene, bytes, PLANNER_DEFAULTS);

  const total = ROBOT_POLICIES.length * episodes;
  let done = 0;
  const runPolicy = async (policy: RobotPolicy): Promise<RobotPolicyResults> => {
    const measured: MeasuredEpisode[] = [];
    for (let seed = 1; seed <= episodes; seed++) {
      const request = { policy, seed, seconds, pictures: seed === 1 ? PICTURES : 0 };
      const file = path.join(`${stem}-episodes`, `${policy}-${seed}.json`);
      const measure = (): Promise<MeasuredEpisode> =>
        measureEpisode(task, model, request, context.signal);
      measured.push(await keptResult(file, hashOf(sharedHash, request), measure));
      context.onEvent?.({
        type: 'progress',
        progress: { stage: 'evaluating', done: ++done, total },
      });
    }
    return summarise(measured);
  };
  const policies = {
    controller: await runPolicy('controller'),
    rigid: await runPolicy('rigid'),
    copy: await runPolicy('copy'),
    still: await runPolicy('still'),
  };
  return {
    task: name,
    target: roundedMetres(task.settledReference().positions),
    trainingFrames: sequences.reduce((sum, { frames }) => sum + frames, 0),
    policies,
  };
}

/** Keeps its projects and finished episodes in `folder`, and picks up from whatever is there. */
export async function runRobotTasks(
  folder: string,
  scale: RobotScale,
  context: JobContext = {},
): Promise<RobotResults> {
  const workload = WORKLOADS[scale];
  const tasks: RobotTaskResults[] = [];
  for (const name of ROBOT_TASKS) {
    context.signal?.throwIfAborted();
    tasks.push(await runTask(path.join(folder, `${scale}-${name}`), name, workload, context));
  }
  const { mesh, grasps, frameRate } = new Task(ROBOT_TASKS[0], workload.resolution).cloth;
  const held = grasps.flatMap(({ vertices }) => vertices);
  return {
    scale,
    vertices: mesh.positions.length / 3,
    triangles: [...mesh.triangles],
    handVertices: held.slice(0, HANDS.length),
    gripperVertices: held.slice(HANDS.length),
    frameRate,
    episodeSeconds: workload.episodeSeconds,
    speedLimit: SPEED_LIMIT,
    training: resolveSettings(PRESET, workload.training),
    tasks,
  };
}
