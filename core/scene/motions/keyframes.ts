import { InputError } from '../../errors/input-error.ts';
import { byAxis, type Vector3 } from '../../linalg/vector3.ts';
import { intervalAround } from './interval.ts';
import {
  AT_REST,
  type Displacement,
  type MotionContext,
  type MotionPath,
  RADIANS_PER_DEGREE,
  graspIndex,
  smoothstep,
} from './path.ts';
import type { Keyframe, MotionOf } from './specs.ts';

const EASE: Record<Keyframe['easing'], (share: number) => number> = {
  smooth: smoothstep,
  linear: (share) => share,
  'ease-in': (share) => share * share,
  'ease-out': (share) => share * (2 - share),
};

type Key = Omit<Keyframe, 'grasp'>;

/** The path of one thing, called `subject`, from rest at time 0 through its keys. Each key's `place` begins a message. */
export function keyedPath(
  keys: readonly (Key & { place: string })[],
  subject: string,
): (time: number) => Displacement {
  const seen = new Set<number>();
  for (const { time, offset, rotation = [], place } of keys) {
    if (seen.has(time))
      throw new InputError(`${place}: ${subject} already has a key at ${time} s.`);
    if (time === 0 && Math.hypot(...offset, ...rotation) > 0) {
      throw new InputError(`${place}: ${subject} is at rest at time 0. Move this key later.`);
    }
    seen.add(time);
  }
  const track: Key[] = [
    { time: 0, offset: AT_REST.offset, easing: 'linear' },
    ...keys.filter(({ time }) => time > 0).sort((a, b) => a.time - b.time),
  ];
  const times = track.map(({ time }) => time);
  return (time) => {
    const { before, after, share } = intervalAround(times, time);
    const [from, to] = [track[before], track[after]];
    const eased = EASE[to.easing](share);
    const blend = (a: Vector3 = AT_REST.rotation, b: Vector3 = AT_REST.rotation): Vector3 =>
      byAxis((axis) => a[axis] + eased * (b[axis] - a[axis]));
    // Blending rotation vectors, not quaternions, lets one key ask for several full turns.
    const degrees = blend(from.rotation, to.rotation);
    return {
      offset: blend(from.offset, to.offset),
      rotation: byAxis((axis) => RADIANS_PER_DEGREE * degrees[axis]),
    };
  };
}

export function keyframesPath({ keys }: MotionOf<'keyframes'>, context: MotionContext): MotionPath {
  const placed = keys.map((key, at) => ({
    ...key,
    index: graspIndex(key.grasp, `keys[${at}].grasp`, context),
    place: `${context.place}.keys[${at}]`,
  }));
  const paths = context.graspNames.map((name, grasp) =>
    keyedPath(
      placed.filter(({ index }) => index === grasp),
      `"${name}"`,
    ),
  );
  return (time, grasp) => paths[grasp](time);
}
