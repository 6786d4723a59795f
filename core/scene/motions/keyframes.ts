import { InputError } from '../../errors/input-error.ts';
import type { Vector3 } from '../../mesh/triangle-mesh.ts';
import { intervalAround } from './interval.ts';
import {
  AT_REST,
  type MotionContext,
  type MotionPath,
  RADIANS_PER_DEGREE,
  byAxis,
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

/** Each grasp's keys in the order of time, from one at rest at time 0. */
function tracksOf(keys: readonly Keyframe[], context: MotionContext): Keyframe[][] {
  const tracks = context.graspNames.map((): Keyframe[] => []);
  for (const [at, key] of keys.entries()) {
    const track = tracks[graspIndex(key.grasp, `keys[${at}].grasp`, context)];
    const place = `${context.place}.keys[${at}]`;
    if (track.some(({ time }) => time === key.time)) {
      throw new InputError(`${place}: "${key.grasp}" already has a key at ${key.time} s.`);
    }
    if (key.time === 0 && Math.hypot(...key.offset, ...(key.rotation ?? [])) > 0) {
      throw new InputError(`${place}: every grasp is at rest at time 0. Move this key later.`);
    }
    track.push(key);
  }
  return tracks.map((track, grasp) => [
    { grasp: context.graspNames[grasp], time: 0, offset: AT_REST.offset, easing: 'linear' },
    ...track.filter(({ time }) => time > 0).sort((a, b) => a.time - b.time),
  ]);
}

export function keyframesPath({ keys }: MotionOf<'keyframes'>, context: MotionContext): MotionPath {
  const tracks = tracksOf(keys, context);
  const times = tracks.map((track) => track.map(({ time }) => time));
  return (time, grasp) => {
    const { before, after, share } = intervalAround(times[grasp], time);
    const [from, to] = [tracks[grasp][before], tracks[grasp][after]];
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
