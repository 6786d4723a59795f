// What robots do with cloth on a table. Each moves all the grasps as one, and then lets go.
import { Random } from '../../linalg/random.ts';
import { centroid, subtract } from '../../linalg/vector3.ts';
import {
  AT_REST,
  type MotionContext,
  type MotionPath,
  RADIANS_PER_DEGREE,
  smoothstep,
} from './path.ts';
import type { Manoeuvre, MotionOf } from './specs.ts';

/** In metres: how far it goes, how high on the way, and how high it ends. */
interface Sizes {
  readonly distance: number;
  readonly height: number;
  readonly endHeight: number;
}

interface Recipe {
  /** Seconds. */
  readonly duration: number;
  /** `span` is twice the way from the grasps to the middle of the cloth. */
  defaults(clothSize: number, span: number): Sizes;
  /** Ahead and up, when this share of the duration has passed. */
  at(share: number, sizes: Sizes): [ahead: number, up: number];
}

/** Rises smoothly from 0 to 1 between two shares of the duration. */
const ramp = (share: number, from: number, to: number): number =>
  share <= from ? 0 : smoothstep((share - from) / (to - from));

const RECIPES: Record<Manoeuvre, Recipe> = {
  'pick-and-place': {
    duration: 2.5,
    defaults: (size) => ({ distance: size, height: size / 2, endHeight: 0.03 }),
    at: (share, { distance, height, endHeight }) => [
      distance * ramp(share, 0.25, 0.75),
      height * ramp(share, 0, 0.35) - (height - endHeight) * ramp(share, 0.65, 1),
    ],
  },
  drag: {
    duration: 2,
    defaults: (size) => ({ distance: -size / 2, height: 0.02, endHeight: 0.01 }),
    at: (share, { distance, height, endHeight }) => [
      distance * ramp(share, 0.1, 0.9),
      height * ramp(share, 0, 0.15) - (height - endHeight) * ramp(share, 0.85, 1),
    ],
  },
  fold: {
    duration: 2,
    defaults: (_, span) => ({ distance: 0.92 * span, height: 0.3 * span, endHeight: 0.03 }),
    at: (share, { distance, height, endHeight }) => {
      const done = ramp(share, 0, 0.92);
      return [
        (distance * (1 - Math.cos(Math.PI * done))) / 2,
        height * Math.sin(Math.PI * done) + endHeight * done,
      ];
    },
  },
  // Lifts the cloth clear, throws it ahead, and draws it back down flat.
  fling: {
    duration: 3,
    defaults: (_, span) => ({ distance: span, height: 1.15 * span, endHeight: 0.05 }),
    at: (share, { distance, height, endHeight }) => [
      distance *
        (0.5 * ramp(share, 0, 0.33) + ramp(share, 0.52, 0.66) - 1.3 * ramp(share, 0.68, 0.95)),
      height * ramp(share, 0, 0.4) - (height - endHeight) * ramp(share, 0.62, 0.95),
    ],
  },
};

/** The values that a manoeuvre takes for those that it is not given. */
export function manoeuvreDefaults(
  kind: Manoeuvre,
  context: Pick<MotionContext, 'restCenters' | 'clothCenter' | 'clothSize'>,
): Sizes & { duration: number; heading: number } {
  const [x, y] = subtract(context.clothCenter, centroid(context.restCenters));
  const isOffCentre = Math.hypot(x, y) > 0.05 * context.clothSize;
  const { duration, defaults } = RECIPES[kind];
  const span = isOffCentre ? 2 * Math.hypot(x, y) : context.clothSize;
  return {
    ...defaults(context.clothSize, span),
    duration,
    heading: isOffCentre ? Math.atan2(y, x) / RADIANS_PER_DEGREE : 0,
  };
}

/** The values that its seed and variation give it. The heading is in radians. */
export function variedManoeuvre(
  motion: MotionOf<Manoeuvre>,
  context: MotionContext,
): Sizes & { duration: number; heading: number } {
  const usual = manoeuvreDefaults(motion.kind, context);
  const random = Random.forStream(motion.seed, 0);
  const stray = (): number => motion.variation * (2 * random.uniform() - 1);
  const [distance, height, duration] = (['distance', 'height', 'duration'] as const).map(
    (key) => (motion[key] ?? usual[key]) * (1 + stray()),
  );
  const heading = RADIANS_PER_DEGREE * (motion.heading ?? usual.heading) + stray();
  return { distance, height, endHeight: motion.endHeight ?? usual.endHeight, duration, heading };
}

export function manoeuvrePath(motion: MotionOf<Manoeuvre>, context: MotionContext): MotionPath {
  const { duration, heading, ...sizes } = variedManoeuvre(motion, context);
  return (time) => {
    const [ahead, up] = RECIPES[motion.kind].at(time / duration, sizes);
    const closed = !motion.release || time < duration;
    return {
      ...AT_REST,
      offset: [ahead * Math.cos(heading), ahead * Math.sin(heading), up],
      closed,
    };
  };
}
