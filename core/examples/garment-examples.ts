// The examples on a T-shirt.
import { Random } from '../linalg/random.ts';
import {
  along,
  byAxis,
  cross,
  length,
  normalised,
  subtract,
  toMillimetre,
  type Vector3,
} from '../linalg/vector3.ts';
import { RADIANS_PER_DEGREE, smoothstep } from '../scene/motions/path.ts';
import { type Keyframe, parseScene } from '../scene/schema.ts';
import type { Example } from './example.ts';
import { numberedSequences, type SequenceInput } from './numbered-sequences.ts';

const GARMENT = {
  material: { fabric: 'jersey' },
  integrator: 'accurate',
  start: 'settled',
  selfCollision: true,
  selfFriction: 0.3,
};
const COUNTS = { train: 8, test: 2 };

function rod(from: Vector3, to: Vector3, radius: number): object {
  const span = subtract(to, from);
  const axis = normalised(cross([0, 0, 1], span));
  const degrees = Math.acos(span[2] / length(span)) / RADIANS_PER_DEGREE;
  return {
    kind: 'capsule',
    center: toMillimetre(along(from, span, 0.5)),
    radius,
    length: Number(length(span).toFixed(3)),
    rotation: byAxis((at) => Number((degrees * axis[at]).toFixed(1)) || 0),
    friction: 0.6,
  };
}

/** Two arms, a stem and a hook, in the plane y = 0. The arms meet at this height. */
function hanger(height: number): object[] {
  const at = (x: number, z: number): Vector3 => [x, 0, height + z];
  const hook = [at(0, 0), at(0, 0.07), at(0.024, 0.095), at(0.01, 0.125), at(-0.022, 0.113)];
  return [
    ...[-0.19, 0.19].map((x) => rod(at(x, -0.048), at(0, 0), 0.008)),
    ...hook.slice(1).map((point, index) => rod(hook[index], point, 0.004)),
  ];
}

/** Two grasps that fold a part over together, across the line at `crease` on the X or the Y axis. */
interface Fold {
  readonly grasps: Readonly<Record<string, Vector3>>;
  readonly axis: 0 | 1;
  readonly crease: number;
  /** Seconds. */
  readonly start: number;
  readonly duration: number;
  /** Where the grasps let go, above where they began. */
  readonly endHeight: number;
}

const FOLDS: readonly Fold[] = [
  ...[-1, 1].map((sign): Fold => {
    const side = sign < 0 ? 'left' : 'right';
    const grasps: Fold['grasps'] = {
      [`${side}-cuff`]: [sign * 0.432, 0.562, 0],
      [`${side}-underarm`]: [sign * 0.378, 0.38, 0],
    };
    return { grasps, axis: 0, crease: sign * 0.25, start: 0.3, duration: 1.2, endHeight: 0.005 };
  }),
  {
    grasps: { 'left-hem': [-0.25, 0, 0], 'right-hem': [0.25, 0, 0] },
    ...{ axis: 1, crease: 0.3, start: 1.7, duration: 1.8, endHeight: 0.02 },
  },
];
const KEYS_IN_AN_ARC = 12;

/** Each grasp follows a flattened half circle, so that the cloth stays slack. */
function folding(seed: number): Pick<SequenceInput, 'motion' | 'grips'> {
  const random = Random.forStream(seed, 0);
  const keys: Keyframe[] = [];
  const grips = FOLDS.flatMap(({ grasps, axis, crease, start, duration, endHeight }) => {
    const [reach, rise] = [0.85 + 0.1 * random.uniform(), 0.55 + 0.2 * random.uniform()];
    return Object.entries(grasps).map(([grasp, rest]) => {
      const arm = crease - rest[axis];
      for (let key = 0; key <= KEYS_IN_AN_ARC; key++) {
        const done = smoothstep(key / KEYS_IN_AN_ARC);
        const offset = [0, 0, rise * Math.abs(arm) * Math.sin(Math.PI * done) + endHeight * done];
        offset[axis] = reach * arm * (1 - Math.cos(Math.PI * done));
        const time = Number((start + (duration * key) / KEYS_IN_AN_ARC).toFixed(3));
        keys.push({ grasp, time, offset: toMillimetre(offset), easing: 'linear' });
      }
      return { grasp, time: start + duration, closed: false };
    });
  });
  return { motion: { kind: 'keyframes', keys }, grips };
}

export const GARMENT_EXAMPLES: readonly Example[] = [
  {
    name: 'tshirt-hanger',
    title: 'T-shirt onto a hanger',
    summary: 'Two grasps lower a T-shirt by its shoulders onto a hanger, and let go.',
    scene: parseScene({
      ...GARMENT,
      mesh: { kind: 'tshirt' },
      grasps: [
        { name: 'left', position: [-0.214, 0, 0.653], radius: 0.02 },
        { name: 'right', position: [0.214, 0, 0.653], radius: 0.02 },
      ],
      // It starts inside the shirt, since two grasps cannot also hold the hem open.
      obstacles: hanger(0.33),
      sequences: numberedSequences('hang', { ...COUNTS, frames: 210 }, (seed) => ({
        motion: {
          ...{ kind: 'pick-and-place', seed, variation: 0.3, duration: 2 },
          ...{ heading: 180 * (seed % 2), distance: 0.012, height: 0.02, endHeight: -0.345 },
        },
      })),
    }),
  },
  {
    name: 'tshirt-fold',
    title: 'Fold a T-shirt',
    summary: 'On a table, the sleeves of a T-shirt are folded in, and then its hem up.',
    scene: parseScene({
      ...GARMENT,
      mesh: { kind: 'tshirt', rotation: [-90, 0, 0] },
      grasps: FOLDS.flatMap(({ grasps }) =>
        Object.entries(grasps).map(([name, position]) => ({ name, position, radius: 0.02 })),
      ),
      obstacles: [{ kind: 'box', center: [0, 0.34, -0.079], size: [1.4, 1.2, 0.1], friction: 0.6 }],
      sequences: numberedSequences('fold', { ...COUNTS, frames: 270 }, folding),
    }),
  },
];
