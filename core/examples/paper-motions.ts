// The motions of Tan et al.'s datasets: grasps that go back and forth, along one axis at a time.
import { Random } from '../linalg/random.ts';
import { byAxis, centroid, type Vector3 } from '../linalg/vector3.ts';
import { RADIANS_PER_DEGREE, turnAbout } from '../scene/motions/path.ts';
import type { Keyframe } from '../scene/motions/specs.ts';

/** The furthest that the grasps go: a travel in metres, or a turn about the vertical in degrees. */
export type Stroke = { readonly travel: Vector3 } | { readonly turn: number };

export interface StrokePlan {
  /** Each grasp's centre at rest, by its name. */
  readonly grasps: Readonly<Record<string, Vector3>>;
  /** These share the time equally, in order. */
  readonly strokes: readonly Stroke[];
  readonly seconds: number;
  /** From rest to one side and back. */
  readonly usualSwingSeconds: number;
  readonly seed: number;
}

const LEAST_REACH = 0.5;

const short = (value: number): number => Number(value.toFixed(4)) || 0;

/**
 * Swings to alternate sides, each of its own reach and length of time. An even rhythm would settle
 * into a cycle, and every test frame would then have a twin among the training frames.
 */
export function strokeKeys(plan: StrokePlan): Keyframe[] {
  const { grasps, strokes, seconds, usualSwingSeconds, seed } = plan;
  const random = Random.forStream(seed);
  const middle = centroid(Object.values(grasps));
  const keys: Keyframe[] = [];
  const add = (time: number, stroke: Stroke, reach: number, easing: Keyframe['easing']): void => {
    for (const [grasp, rest] of Object.entries(grasps)) {
      const degrees = 'turn' in stroke ? reach * stroke.turn : 0;
      const offset =
        'travel' in stroke
          ? byAxis((axis) => reach * stroke.travel[axis])
          : turnAbout(middle, rest, [0, 0, degrees * RADIANS_PER_DEGREE]).offset;
      keys.push({
        grasp,
        time: short(time),
        offset: byAxis((axis) => short(offset[axis])),
        ...(degrees !== 0 && { rotation: [0, 0, short(degrees)] }),
        easing,
      });
    }
  };
  const span = seconds / strokes.length;
  const swings = Math.max(2, Math.round(span / usualSwingSeconds));
  strokes.forEach((stroke, index) => {
    const reaches = Array.from(
      { length: swings },
      () => LEAST_REACH + (1 - LEAST_REACH) * random.uniform(),
    );
    // Time in proportion to reach gives every swing the same speed as it passes the place of rest.
    const secondsPerReach = span / reaches.reduce((sum, reach) => sum + reach);
    let time = index * span;
    reaches.forEach((reach, swing) => {
      const [out, back] = [swing === 0, swing === swings - 1];
      const half = (reach * secondsPerReach) / 2;
      add((time += half), stroke, swing % 2 ? -reach : reach, out ? 'smooth' : 'ease-out');
      add((time += half), stroke, 0, back ? 'smooth' : 'ease-in');
    });
  });
  return keys;
}
