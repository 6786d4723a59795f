import { Random } from '../../linalg/random.ts';
import { byAxis, centroid } from '../../linalg/vector3.ts';
import {
  type MotionContext,
  type MotionPath,
  RADIANS_PER_DEGREE,
  smoothstep,
  turnAbout,
} from './path.ts';
import type { MotionOf } from './specs.ts';

/** The default amplitude, as a share of the cloth's size. */
export const RANDOM_AMPLITUDE_SHARE = 0.25;
const AXIS_SHARES = [1, 1, 0.6];
const WAVES = 4;

/** A sum of sines within ±1, from 0.4 to 1.8 cycles a period. The faster ones are weaker. */
export function wander(random: Random, period: number): (time: number) => number {
  const waves = Array.from({ length: WAVES }, (_, band) => {
    const cycles = 0.4 + (1.4 * (band + random.uniform())) / WAVES;
    const phase = random.uniform();
    return { cycles, phase, weight: (0.5 + random.uniform()) / Math.sqrt(cycles) };
  });
  const total = waves.reduce((sum, { weight }) => sum + weight, 0);
  return (time) =>
    waves.reduce(
      (sum, { cycles, phase, weight }) =>
        sum + (weight / total) * Math.sin(2 * Math.PI * ((cycles * time) / period + phase)),
      0,
    );
}

/** The grasps move and turn as one body that can only shrink, so they never pull apart. */
export function randomPath(motion: MotionOf<'random'>, context: MotionContext): MotionPath {
  const { seed, period, amplitude = RANDOM_AMPLITUDE_SHARE * context.clothSize } = motion;
  const [yaw, squeeze, ...travel] = Array.from({ length: 5 }, (_, stream) =>
    wander(Random.forStream(seed, stream), period),
  );
  const pivot = centroid(context.restCenters);
  return (time, grasp) => {
    const start = smoothstep((3 * time) / period);
    const angle = start * motion.yaw * RADIANS_PER_DEGREE * yaw(time);
    const shrink = (start * motion.squeeze * (1 + squeeze(time))) / 2;
    const rest = context.restCenters[grasp];
    const drawnIn = byAxis((axis) => rest[axis] + shrink * (pivot[axis] - rest[axis]));
    const turn = turnAbout(pivot, drawnIn, [0, 0, angle]);
    const offset = byAxis((axis) => {
      const common = start * amplitude * AXIS_SHARES[axis] * travel[axis](time);
      return common + drawnIn[axis] - rest[axis] + turn.offset[axis];
    });
    return { offset, rotation: turn.rotation };
  };
}
