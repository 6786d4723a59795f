// The examples in which cloth lands on something, and the grasps let go.
import { parseScene } from '../scene/schema.ts';
import type { Example } from './example.ts';
import { numberedSequences } from './numbered-sequences.ts';

const SIDE = 17;
const SHEET = {
  mesh: { kind: 'sheet', resolution: SIDE, size: 0.6 },
  material: { fabric: 'woven-cotton' },
  integrator: 'accurate',
  start: 'settled',
};
const NEAR_CORNERS = [
  { name: 'left', vertices: [0] },
  { name: 'right', vertices: [SIDE - 1] },
];
const FAR_CORNERS = [
  { name: 'far-left', vertices: [SIDE * (SIDE - 1)] },
  { name: 'far-right', vertices: [SIDE * SIDE - 1] },
];
const TABLE = { kind: 'box', center: [0.3, 0.6, -0.053], size: [1.4, 2.2, 0.1], friction: 0.5 };
const COUNTS = { train: 16, test: 4 };

export const CONTACT_EXAMPLES: readonly Example[] = [
  {
    name: 'drape',
    title: 'Drape over a sphere',
    summary: 'Four grasps lower a cotton sheet onto a sphere, and let go.',
    scene: parseScene({
      ...SHEET,
      grasps: [...NEAR_CORNERS, ...FAR_CORNERS],
      obstacles: [
        { kind: 'sphere', center: [0.3, 0.3, -0.32], radius: 0.16, friction: 0.6 },
        { kind: 'floor', height: -0.7, friction: 0.5 },
      ],
      selfCollision: true,
      sequences: numberedSequences('drape', { ...COUNTS, frames: 180 }, (seed) => ({
        motion: {
          ...{ kind: 'pick-and-place', seed, variation: 0.4, duration: 1.2 },
          ...{ heading: (137 * seed) % 360, distance: 0.04, height: 0.05, endHeight: -0.13 },
        },
      })),
    }),
  },
  {
    name: 'fold',
    title: 'Fold a towel',
    summary: 'Two grasps fold a towel in half on a table, with self-collision.',
    scene: parseScene({
      ...SHEET,
      material: { fabric: 'towelling' },
      grasps: NEAR_CORNERS,
      obstacles: [TABLE],
      selfCollision: true,
      selfFriction: 0.3,
      sequences: numberedSequences('fold', { ...COUNTS, frames: 180 }, (seed) => ({
        motion: {
          kind: 'fold',
          seed,
          variation: 0.2,
          distance: 0.48,
        },
      })),
    }),
  },
  {
    name: 'fling',
    title: 'Fling onto a table',
    summary: 'Two grasps lift a sheet, throw it forward and lay it down, with self-collision.',
    scene: parseScene({
      ...SHEET,
      grasps: NEAR_CORNERS,
      obstacles: [TABLE],
      selfCollision: true,
      selfFriction: 0.3,
      sequences: numberedSequences('fling', { ...COUNTS, frames: 300 }, (seed) => ({
        motion: {
          kind: 'fling',
          seed,
          variation: 0.15,
          duration: 4.2,
          distance: 0.75,
        },
      })),
    }),
  },
];
