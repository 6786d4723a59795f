import type { Goal } from '../../control/planning/goal.ts';
import { KeyedMotion, keyTimes } from '../../control/planning/keyed-motion.ts';
import type { Target } from '../../control/planning/predictors.ts';
import { InputError } from '../../errors/input-error.ts';
import type { Project } from '../../project/project.ts';
import type { SampledSequence } from '../../project/resolved-scene.ts';
import { parseScene, type SequenceSpec } from '../../scene/schema.ts';
import { refuseUnlearnable } from './learnable.ts';
import { playableModel } from './playable-model.ts';
import { clothVertex } from './cloth-vertex.ts';

/** The search's batch has a rollout for each number of a plan. */
const MOST_MOVERS = 8;

export interface PlanRequest {
  readonly model: string;
  /** The name of the sequence to add. */
  readonly sequence: string;
  readonly goal: Goal;
}

export interface PlanSetup {
  /** The new sequence, in which no grasp moves yet. */
  readonly spec: SequenceSpec;
  readonly still: SampledSequence;
  readonly motion: KeyedMotion;
  readonly targets: Target[];
}

function moversOf(names: readonly string[], wanted: readonly string[] = names): number[] {
  const unknown = wanted.find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new InputError(`There is no grasp "${unknown}". The grasps are: ${names.join(', ')}.`);
  if (names.length === 0) throw new InputError('The cloth has no grasp, so nothing can move it.');
  if (new Set(wanted).size > MOST_MOVERS)
    throw new InputError(`A plan moves at most ${MOST_MOVERS} grasps. Name them in "grasps".`);
  return names.flatMap((name, at) => (wanted.includes(name) ? at : []));
}

/** Refuses all that is wrong with a request, and changes nothing. */
export function setUpPlan(project: Project, { model, sequence, goal }: PlanRequest): PlanSetup {
  const resolved = project.resolved();
  const { scene, cloth, imported } = resolved;
  playableModel(project, resolved, model);
  if (scene.sequences.some(({ name }) => name === sequence))
    throw new InputError(`${project.path}: there is a sequence "${sequence}" already.`);
  const targets = goal.targets.map(({ vertex, time, position }) => ({
    vertex: clothVertex(imported, vertex),
    frame: Math.max(Math.round(time * cloth.frameRate), 1),
    position,
  }));
  const times = keyTimes(Math.max(...targets.map(({ frame }) => frame)) / cloth.frameRate);
  const spec: SequenceSpec = {
    name: sequence,
    // A new training sequence would put the model out of date.
    role: 'test',
    frames: Math.ceil(times[times.length - 1] * cloth.frameRate) + 1,
    start: goal.start,
    motion: { kind: 'keyframes', keys: [] },
    grips: goal.grips,
  };
  const trial = parseScene({ ...scene, sequences: [...scene.sequences, spec] });
  const still = project.resolve(trial).sequence(sequence);
  refuseUnlearnable(project, [still]);
  const names = cloth.grasps.map(({ name }) => name);
  const motion = new KeyedMotion(still.track, cloth.frameRate, times, moversOf(names, goal.grasps));
  return { spec, still, motion, targets };
}
