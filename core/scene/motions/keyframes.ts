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
  spline: smoothstep,
};

type Key = Omit<Keyframe, 'grasp'>;
type Field = 'offset' | 'rotation';

/** Catmull and Rom's rate at a key between two splines. A spline is still at any other key. */
function splineRate(track: readonly Key[], at: number, field: Field, axis: number): number {
  if (track[at].easing !== 'spline' || track.at(at + 1)?.easing !== 'spline') return 0;
  const [before, after] = [track[at - 1], track[at + 1]];
  return ((after[field]?.[axis] ?? 0) - (before[field]?.[axis] ?? 0)) / (after.time - before.time);
}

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
    const blend = (field: Field): Vector3 =>
      byAxis((axis) => {
        const [a, b] = [from, to].map((key) => key[field]?.[axis] ?? 0);
        if (to.easing !== 'spline') return a + eased * (b - a);
        const [leaving, arriving] = [before, after].map((at) => splineRate(track, at, field, axis));
        const bulge = share * (1 - share) * ((1 - share) * leaving - share * arriving);
        return a + eased * (b - a) + bulge * (to.time - from.time);
      });
    // Blending rotation vectors, not quaternions, lets one key ask for several full turns.
    const degrees = blend('rotation');
    return {
      offset: blend('offset'),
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
