import { InputError } from '../errors/input-error.ts';
import type { FabricName } from '../materials/fabrics.ts';
import { type Scene, type SceneInput, parseScene } from '../scene/schema.ts';
import { CONTACT_EXAMPLES } from './contact-examples.ts';
import type { Example } from './example.ts';
import { GARMENT_EXAMPLES } from './garment-examples.ts';
import { numberedSequences } from './numbered-sequences.ts';
import { PAPER_EXAMPLES } from './paper-examples.ts';
import { ROBOT_EXAMPLES } from './robot-examples.ts';

const physicsOf = (fabric: FabricName): Pick<SceneInput, 'material' | 'integrator' | 'start'> => ({
  material: { fabric },
  integrator: 'accurate',
  start: 'settled',
});

function cornerGrasps(resolution: number): SceneInput['grasps'] {
  return [
    { name: 'left', vertices: [0] },
    { name: 'right', vertices: [resolution - 1] },
  ];
}

function shakes(shape: { amplitude?: number; yaw?: number } = {}): SceneInput['sequences'] {
  return numberedSequences('shake', { train: 10, test: 2, frames: 400 }, (seed) => ({
    motion: { kind: 'random', seed, ...shape },
  }));
}

export const EXAMPLES: readonly Example[] = [
  {
    name: 'towel',
    title: 'Towel',
    summary: 'A square sheet shaken by two corners. The quickest way to a learned model.',
    scene: parseScene({
      mesh: { kind: 'sheet', resolution: 17, size: 1 },
      ...physicsOf('towelling'),
      grasps: cornerGrasps(17),
      sequences: shakes(),
    }),
  },
  {
    name: 'holes',
    title: 'Sheet with holes',
    summary: 'A sheet with four round holes, shaken by two corners.',
    scene: parseScene({
      mesh: {
        kind: 'sheet',
        resolution: 21,
        size: 1,
        holes: [0.3, 0.7].flatMap((y) => [0.3, 0.7].map((x) => ({ center: [x, y], radius: 0.1 }))),
        roundHoles: true,
      },
      ...physicsOf('woven-cotton'),
      grasps: cornerGrasps(21),
      sequences: shakes(),
    }),
  },
  {
    name: 'ball',
    title: 'Cloth ball',
    summary: 'A hollow ball of cloth, swung by a patch at its top.',
    scene: parseScene({
      mesh: { kind: 'ball', resolution: 8, radius: 0.3 },
      ...physicsOf('denim'),
      grasps: [{ name: 'top', vertices: [31, 39, 40, 41, 49] }],
      selfCollision: true,
      sequences: shakes(),
    }),
  },
  {
    name: 'sphere',
    title: 'Cotton and sphere',
    summary: 'A cotton sheet that swings against a sphere.',
    scene: parseScene({
      mesh: { kind: 'sheet', resolution: 17, size: 0.6 },
      ...physicsOf('woven-cotton'),
      grasps: cornerGrasps(17),
      obstacles: [{ kind: 'sphere', center: [0.3, -0.14, -0.4], radius: 0.12 }],
      sequences: shakes({ amplitude: 0.2, yaw: 20 }),
    }),
  },
  ...CONTACT_EXAMPLES,
  ...GARMENT_EXAMPLES,
  ...PAPER_EXAMPLES,
  ...ROBOT_EXAMPLES,
];

export function exampleScene(name: string): Scene {
  const example = EXAMPLES.find((candidate) => candidate.name === name);
  if (!example) {
    const names = EXAMPLES.map((candidate) => candidate.name).join(', ');
    throw new InputError(`There is no example "${name}". The examples are: ${names}.`);
  }
  return example.scene;
}
