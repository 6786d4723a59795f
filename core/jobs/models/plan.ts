import type { Goal, PlanReport } from '../../control/planning/goal.ts';
import { Limits } from '../../control/planning/limits.ts';
import {
  distanceOf,
  missesIn,
  predictOnModel,
  type Target,
} from '../../control/planning/predictors.ts';
import { MOST_ROUNDS, searchPlan } from '../../control/planning/search.ts';
import type { Project } from '../../project/project.ts';
import { LearnedCloth, type RangeGroup } from '../../runtime/index.ts';
import { decodeModel } from '../../runtime/model-file.ts';
import { type GraspTrack, posesAt } from '../../scene/grasps/grasp-poses.ts';
import { closedAt } from '../../scene/grasps/grips.ts';
import type { JobContext } from '../context.ts';
import { simulate } from '../simulation/simulate.ts';
import { startOf } from '../simulation/starts.ts';
import { inSlices } from '../time-slices.ts';
import { type PlanRequest, setUpPlan } from './plan-setup.ts';

const inMillimetres = (distance: number): string =>
  `${distance.toFixed(distance < 100 ? 1 : 0)} mm`;

/** As its user would play it, with folds. */
function played(
  cloth: LearnedCloth,
  track: GraspTrack,
  targets: readonly Target[],
): { predicted: number; outOfRange: RangeGroup[] } {
  const outOfRange = new Set<RangeGroup>();
  const misses = missesIn(targets, (frame) => {
    while (cloth.frame < frame) {
      cloth.step(posesAt(track, cloth.frame + 1), closedAt(track, cloth.frame + 1));
      for (const group of cloth.outOfRange()) outOfRange.add(group);
    }
    return cloth.positions;
  });
  return { predicted: distanceOf(misses), outOfRange: [...outOfRange] };
}

function whyUnreachable({ speedLimit }: Goal, pressed: ReturnType<Limits['pressed']>): string {
  const causes = [
    pressed.speed &&
      `It is as fast as the limit of ${speedLimit} m/s allows, so give it more time.`,
    pressed.range && 'It goes as far as the motions that the model was trained on.',
  ].filter(Boolean);
  return causes.join(' ') || 'The cloth may not be able to take that shape.';
}

/**
 * Searches for a motion on the model, adds it to the scene as a sequence, and simulates that. Where
 * the goal is out of reach, the sequence is the nearest motion that was found.
 */
export async function plan(
  project: Project,
  request: PlanRequest,
  context: JobContext = {},
): Promise<PlanReport> {
  const startedAt = performance.now();
  const { goal, sequence } = request;
  const { spec, still, motion, targets } = setUpPlan(project, request);
  const bytes = project.runs.modelBytes(request.model);
  const cloth = LearnedCloth.load(bytes);
  cloth.reset(still.start && startOf(project, still));
  const limits = new Limits(decodeModel(bytes), motion, goal.speedLimit);
  function* reported(): Generator<void, Float64Array> {
    const predict = predictOnModel(cloth, motion, targets);
    const rounds = searchPlan({ motion, limits, predict, tolerance: goal.tolerance });
    for (let done = 1; ; done++) {
      const round = rounds.next();
      if (round.done) return round.value;
      const progress = { stage: 'planning', done, total: MOST_ROUNDS };
      yield context.onEvent?.({ type: 'progress', progress });
    }
  }
  const found = await inSlices(reported(), context.signal);

  const keys = motion.keyframes(
    found,
    cloth.grasps.map(({ name }) => name),
  );
  project.atomically(() => {
    // The scene may have been edited meanwhile.
    setUpPlan(project, request);
    const { scene } = project.resolved();
    const planned = { ...spec, motion: { kind: 'keyframes', keys } };
    project.replaceScene(
      { ...scene, sequences: [...scene.sequences, planned] },
      scene,
      'plan a motion',
    );
  });
  const { track, inputHash } = project.resolved().sequence(sequence);
  context.onEvent?.({ type: 'saved' });
  const { predicted, outOfRange } = played(cloth, track, targets);
  const { problems } = await simulate(project, [sequence], context);
  const simulated = distanceOf(
    missesIn(targets, (frame) => project.frames.read(inputHash, frame, 1)),
  );

  const tolerance = 1000 * goal.tolerance;
  const [isReachable, isReached] = [Math.min(predicted, simulated), simulated].map(
    (distance) => distance <= tolerance,
  );
  const doubts = [
    !isReachable &&
      `The goal is unreachable: the nearest motion that was found misses it by ${inMillimetres(simulated)}, and the tolerance is ${inMillimetres(tolerance)}. ${whyUnreachable(goal, limits.pressed(found))}`,
    isReachable &&
      !isReached &&
      `The model reaches the goal, but the reference misses it by ${inMillimetres(simulated)}. Train the model on motions like this one, or give the goal more time.`,
    outOfRange.length > 0 &&
      `The motion is outside what the model was trained on, in: ${outOfRange.join(', ')}.`,
    ...problems.map(({ message }) => message),
  ].filter((doubt) => doubt !== false);
  return {
    ...{ sequence, predicted, simulated, isReachable, isReached, doubts },
    topSpeed: limits.topSpeed(found),
    seconds: (performance.now() - startedAt) / 1000,
  };
}
