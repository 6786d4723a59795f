import { Random } from '../../linalg/random.ts';
import { byAxis, centroid } from '../../linalg/vector3.ts';
import type { Variation } from './generator-specs.ts';
import {
  type Displacement,
  type MotionContext,
  type MotionPath,
  RADIANS_PER_DEGREE,
  smoothstep,
  turnAbout,
} from './path.ts';
import { wander } from './random.ts';
import { composeRotations } from './rotation.ts';

/** The most that each part changes, at an amount of 1. */
const MOST = { pace: 0.4, reach: 0.5, driftOfSize: 0.2, yawDegrees: 30 };
const WANDER_SECONDS = 3;

/** The shares by which a variation changes the pace, at the most, and the travel. */
export function paceAndReach(
  { seed, amount }: Variation,
  random: Random = Random.forStream(seed, 0),
): { pace: number; reach: number } {
  const [pace, reach] = [MOST.pace, MOST.reach].map(
    (most) => amount * most * (2 * random.uniform() - 1),
  );
  return { pace, reach };
}

/**
 * The same motion at an uneven pace and with another reach, while the grasps drift and turn as one
 * body. They keep the distances that the motion gave them, so a variation adds no stretch.
 */
export function variedPath(
  path: MotionPath,
  { seed, amount }: Variation,
  { restCenters, clothSize, frames, frameRate }: MotionContext,
): MotionPath {
  const random = Random.forStream(seed, 0);
  const { pace, reach } = paceAndReach({ seed, amount }, random);
  const [yaw, ...drift] = [1, 2, 3, 4].map((stream) =>
    wander(Random.forStream(seed, stream), WANDER_SECONDS),
  );
  const duration = Math.max(1, frames - 1) / frameRate;
  const waves = Math.ceil(duration / WANDER_SECONDS / 2) + random.integer(2);
  const rate = (Math.PI * waves) / duration;
  const middle = centroid(restCenters);

  function displacements(time: number): Displacement[] {
    // Whole half waves, so that the motion is never asked for a time past its end.
    const warped = time + (pace * Math.sin(rate * time)) / rate;
    const given = restCenters.map((_, grasp) => path(warped, grasp));
    const travel = centroid(given.map(({ offset }) => offset));
    const strength = amount * smoothstep(time);
    const angle = strength * MOST.yawDegrees * RADIANS_PER_DEGREE * yaw(time);
    const shift = byAxis(
      (axis) => reach * travel[axis] + strength * MOST.driftOfSize * clothSize * drift[axis](time),
    );
    const pivot = byAxis((axis) => middle[axis] + travel[axis]);
    return given.map(({ offset, rotation, closed }, grasp) => {
      const place = byAxis((axis) => restCenters[grasp][axis] + offset[axis]);
      const turn = turnAbout(pivot, place, [0, 0, angle]);
      return {
        offset: byAxis((axis) => offset[axis] + turn.offset[axis] + shift[axis]),
        rotation: composeRotations(rotation, turn.rotation),
        closed,
      };
    });
  }

  let latest = { time: NaN, all: [] as Displacement[] };
  return (time, grasp) => {
    if (latest.time !== time) latest = { time, all: displacements(time) };
    return latest.all[grasp];
  };
}
