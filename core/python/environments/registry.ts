import { InputError } from '../../errors/input-error.ts';
import { ROBOT_TASKS } from '../../examples/robot-scene.ts';
import { vertexCount } from '../../mesh/triangle-mesh.ts';
import type { LearnedCloth } from '../../runtime/index.ts';
import { Environment, type EnvironmentTask } from './environment.ts';
import { keepShapeTask } from './keep-shape.ts';
import { learnedRollouts, referenceRollouts } from './rollouts.ts';
import { tableTask } from './table-tasks.ts';

const DEFAULT_RESOLUTION = 17;
const MOST_EPISODES = 4096;

const TASKS = new Map<string, (resolution: number) => EnvironmentTask>([
  ...ROBOT_TASKS.map((name) => [name, keepShapeTask.bind(undefined, name)] as const),
  ['fold', (resolution) => tableTask('fold', resolution)],
  ['fling', (resolution) => tableTask('fling', resolution)],
]);

export interface EnvironmentOptions {
  /** How many episodes step together. */
  readonly size: number;
  /** Without one, the cloth is the reference. */
  readonly model?: LearnedCloth;
  /** Vertices along a side of the sheet. A model has its own. */
  readonly resolution?: number;
}

export function createEnvironment(
  name: string,
  { size, model, resolution }: EnvironmentOptions,
): Environment {
  const makeTask = TASKS.get(name);
  if (!makeTask) {
    const names = [...TASKS.keys()].join(', ');
    throw new InputError(`There is no task "${name}". The tasks are: ${names}.`);
  }
  if (!Number.isInteger(size) || size < 1 || size > MOST_EPISODES)
    throw new InputError(`From 1 to ${MOST_EPISODES} environments step together, not ${size}.`);
  const ofModel = model && Math.round(Math.sqrt(vertexCount(model.mesh)));
  const task = makeTask(resolution ?? ofModel ?? DEFAULT_RESOLUTION);
  const rollouts = model ? learnedRollouts(task, size, model) : referenceRollouts(task, size);
  return new Environment(task, rollouts, size);
}
