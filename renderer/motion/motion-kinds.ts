import type { z } from 'zod';
import { type Manoeuvre, motionSchema } from '../../core/scene/motions/specs.ts';
import type { Motion } from '../../core/scene/schema.ts';
import type { NumberLimits } from '../ui/typed-number.ts';
import { starterScript } from './script/script-words.ts';

export interface Parameter {
  readonly key: string;
  readonly label: string;
  readonly unit?: string;
  readonly hint: string;
  /** Of its slider. A length's is in sizes of the cloth. */
  readonly range: readonly [number, number];
  readonly limits?: NumberLimits;
}

export interface MotionKind {
  readonly title: string;
  readonly summary?: string;
  readonly parameters?: readonly Parameter[];
  /** @param reach Metres of movement that swing this cloth without flinging it. */
  start?(reach: number, seed: number): z.input<typeof motionSchema>;
}

const PERIOD: Parameter = {
  key: 'period',
  label: 'Period',
  unit: 's',
  hint: 'The time of one cycle',
  range: [0.3, 8],
  limits: { min: 0.01, max: 1e4 },
};

const DURATION: Parameter = {
  ...PERIOD,
  key: 'duration',
  label: 'Duration',
  hint: 'Of the whole move',
};

function metres(key: string, label: string, hint: string, most = 1): Parameter {
  return { key, label, unit: 'm', hint, range: [0, most], limits: { min: 0, max: 1e4 } };
}

function degrees(key: string, label: string, hint: string, most: number, max = 720): Parameter {
  return { key, label, unit: '°', hint, range: [0, most], limits: { min: 0, max } };
}

function share(key: string, label: string, hint: string, most = 0.95): Parameter {
  return { key, label, hint, range: [0, most], limits: { min: 0, max: 0.95 } };
}

function manoeuvre(kind: Manoeuvre, title: string, summary: string): MotionKind {
  const signed = { min: -1e4, max: 1e4 };
  const parameters: Parameter[] = [
    DURATION,
    { ...metres('distance', 'Distance', 'Along the heading', 2), range: [-2, 2], limits: signed },
    metres('height', 'Height', 'The highest that the grasps go', 2),
    {
      ...metres('endHeight', 'End height', 'Above where they began'),
      range: [-1, 1],
      limits: signed,
    },
    {
      ...degrees('heading', 'Heading', 'From +X towards +Y', 180),
      range: [-180, 180],
      limits: { min: -720, max: 720 },
    },
    {
      ...share(
        'variation',
        'Stray',
        'The share by which the seed may change the values above',
        0.9,
      ),
      limits: { min: 0, max: 0.9 },
    },
  ];
  return { title, summary, parameters, start: () => ({ kind }) };
}

/** What the Kind list offers. One with no `start` comes only from a file. */
export const MOTION_KINDS: Record<string, MotionKind> = {
  keyframes: { title: 'Keyframes', start: () => ({ kind: 'keyframes' }) },
  swing: {
    title: 'Swing',
    summary: 'The grasps swing like a pendulum, about the axis.',
    parameters: [
      degrees('angle', 'Angle', 'To either side of rest', 90, 180),
      metres('length', 'Arm', 'From the grasps up to the pivot', 2),
      PERIOD,
    ],
    start: (reach) => ({ kind: 'swing', length: 2 * reach }),
  },
  twist: {
    title: 'Twist',
    summary: 'The grasps turn to and fro about their common centre.',
    parameters: [degrees('amplitude', 'Angle', 'To either side of rest', 180), PERIOD],
    start: () => ({ kind: 'back-and-forth', mode: 'turn', axis: 'z', amplitude: 45 }),
  },
  circle: {
    title: 'Circle',
    summary: 'Each grasp circles its place of rest, about the axis.',
    parameters: [metres('radius', 'Radius', 'Of the circle'), PERIOD],
    start: (reach) => ({ kind: 'circle', radius: reach }),
  },
  lift: {
    title: 'Lift',
    summary: 'The grasps rise, pause and come down.',
    parameters: [
      metres('height', 'Height', 'Above rest', 2),
      share('hold', 'Hold', 'The share of each cycle that is spent at the top'),
      PERIOD,
    ],
    start: (reach) => ({ kind: 'lift', height: 2 * reach }),
  },
  stretch: {
    title: 'Stretch',
    summary: 'The grasps close in, then pull the cloth taut. It takes two or more.',
    parameters: [
      share('slack', 'Slack', 'The share of their distance by which they close in'),
      share('pull', 'Pull', 'The share of their distance by which they pull out', 0.3),
      PERIOD,
    ],
    start: () => ({ kind: 'stretch' }),
  },
  random: {
    title: 'Random shake',
    summary: 'A smooth shake, in which the grasps never pull apart.',
    parameters: [
      metres('amplitude', 'Amplitude', 'The furthest the grasps go along an axis'),
      degrees('yaw', 'Twist', 'The largest turn about the vertical', 180),
      share('squeeze', 'Squeeze', 'The share of their distance by which they draw together'),
      { ...PERIOD, hint: 'The time of a typical swing' },
    ],
    start: (_, seed) => ({ kind: 'random', seed }),
  },
  'back-and-forth': {
    title: 'Back and forth',
    summary: 'The grasps slide to and fro along the axis.',
    parameters: [metres('amplitude', 'Amplitude', 'To either side of rest'), PERIOD],
    start: (reach) => ({ kind: 'back-and-forth', axis: 'y', amplitude: reach }),
  },
  'pick-and-place': manoeuvre(
    'pick-and-place',
    'Pick and place',
    'The grasps lift the cloth, carry it and put it down.',
  ),
  drag: manoeuvre('drag', 'Drag', 'The grasps pull the cloth along, low over the table.'),
  fold: manoeuvre('fold', 'Fold', 'The grasps carry their edge over to the far one.'),
  fling: manoeuvre(
    'fling',
    'Fling',
    'The grasps lift the cloth, throw it ahead and draw it back down.',
  ),
  crumple: {
    title: 'Crumple',
    summary: 'One gripper lifts the cloth from where it lies, and drops it in a heap.',
    parameters: [DURATION],
    start: (_, seed) => ({ kind: 'crumple', seed }),
  },
  'random-pick': {
    title: 'Random pick',
    summary: 'One gripper takes the cloth where it lies, and puts it down at a random place.',
    parameters: [
      DURATION,
      metres('distance', 'Distance', 'The furthest that the cloth is carried'),
      metres('height', 'Height', 'Above the place where it is taken'),
    ],
    start: (_, seed) => ({ kind: 'random-pick', seed }),
  },
  script: {
    title: 'Script',
    summary:
      'JavaScript that gives each grasp a pose at each time. It runs in a sandbox, with no files or network.',
    start: () => ({ kind: 'script', source: starterScript }),
  },
  still: {
    title: 'Still',
    summary: 'The grasps stay at rest, and the cloth settles under them.',
    start: () => ({ kind: 'still' }),
  },
  file: { title: 'CSV file' },
};

export function kindOf(motion: Motion): string {
  return motion.kind === 'back-and-forth' && motion.mode === 'turn' ? 'twist' : motion.kind;
}

/** A motion of that kind, with defaults that suit a cloth of this size. */
export function defaultMotion(kind: string, clothSize: number, seed: number): Motion {
  const reach = Number((clothSize / 4).toPrecision(2));
  return motionSchema.parse(MOTION_KINDS[kind].start?.(reach, seed));
}
