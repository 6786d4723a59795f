// The ten datasets of Tan et al. Their paper gives the meshes' sizes, but no material or speed.
import { FABRICS } from '../materials/fabrics.ts';
import { type Scene, type SceneInput, parseScene } from '../scene/schema.ts';
import type { Example } from './example.ts';
import { type StrokePlan, strokeKeys } from './paper-motions.ts';

export interface DatasetSize {
  /** Vertices along a sheet's side, or divisions along an edge of the ball's cube: an even number. */
  readonly resolution: number;
  /** Of the sequence that the paper's split divides. */
  readonly frames: number;
  /** Of a second sequence, which no model sees. */
  readonly unseenFrames: number;
}

export interface PaperDataset extends Omit<Example, 'scene'> {
  readonly shape: 'sheet' | 'ball';
  /** `motionSeed` gives other swings of the same kind. */
  scene(size: DatasetSize, motionSeed?: number): Scene;
}

export const PAPER_SIZES: Record<PaperDataset['shape'], DatasetSize> = {
  sheet: { resolution: 33, frames: 2400, unseenFrames: 600 },
  ball: { resolution: 16, frames: 500, unseenFrames: 250 },
};
export const SEEN_SEQUENCE = 'swings';
export const UNSEEN_SEQUENCE = 'unseen';

export const PAPER_FRAME_RATE = 60;
const SPRINGS = {
  model: 'mass-spring',
  density: 0.2,
  stretch: 500,
  bend: 0.2,
  damping: 1,
} as const;
const COTTON = { fabric: 'cotton' } as const;
/** The sheet's materials would crumple a ball at once. These let it stretch and spring back. */
const BALL_SPRINGS = { ...SPRINGS, stretch: 150, bend: 15 };
const BALL_SHELL = { ...FABRICS.cotton, stretch: 100, bend: 1e-3 };
/** On a sheet of 4,225 vertices these leave the paper's 4,165. */
const HOLES = [0.28, 0.72].flatMap((y) =>
  [0.28, 0.72].map((x) => ({ center: [x, y] as [number, number], radius: 0.045 })),
);

interface Variant extends Pick<SceneInput, 'material' | 'obstacles'> {
  readonly holes?: typeof HOLES;
}

function sequences(
  { frames, unseenFrames }: DatasetSize,
  seed: number,
  plan: Omit<StrokePlan, 'seconds' | 'seed'>,
): SceneInput['sequences'] {
  return [
    { name: SEEN_SEQUENCE, role: 'train' as const, frames },
    { name: UNSEEN_SEQUENCE, role: 'test' as const, frames: unseenFrames },
  ].map((sequence, at) => {
    const keys = strokeKeys({
      ...plan,
      seconds: sequence.frames / PAPER_FRAME_RATE,
      seed: 2 * seed + at,
    });
    return { ...sequence, motion: { kind: 'keyframes', keys } };
  });
}

function sheet(name: string, title: string, summary: string, variant: Variant): PaperDataset {
  const { holes, ...rest } = variant;
  const scene: PaperDataset['scene'] = (size, motionSeed = 1) =>
    parseScene({
      ...rest,
      mesh: { kind: 'sheet', resolution: size.resolution, size: 1, holes },
      grasps: [
        { name: 'left', vertices: [0] },
        { name: 'right', vertices: [size.resolution - 1] },
      ],
      sequences: sequences(size, motionSeed, {
        grasps: { left: [0, 0, 0], right: [1, 0, 0] },
        strokes: [{ travel: [0.3, 0, 0] }, { travel: [0, 0.3, 0] }, { turn: 40 }],
        usualSwingSeconds: 1.1,
      }),
    });
  return { name, title, summary, shape: 'sheet', scene };
}

function ball(name: string, title: string, summary: string, variant: Variant): PaperDataset {
  const radius = 0.3;
  const scene: PaperDataset['scene'] = ({ resolution, ...size }, motionSeed = 1) =>
    parseScene({
      ...variant,
      mesh: { kind: 'ball', resolution, radius },
      grasps: [{ name: 'top', vertices: [(resolution * (resolution + 2)) / 2] }],
      sequences: sequences({ resolution, ...size }, motionSeed, {
        grasps: { top: [0, 0, radius] },
        strokes: [{ travel: [0, 0, 0.3] }],
        usualSwingSeconds: 0.65,
      }),
    });
  return { name, title, summary, shape: 'ball', scene };
}

export const PAPER_DATASETS: readonly PaperDataset[] = [
  sheet('paper-sheet', 'SHEET', 'A mass-spring sheet, swung along X and Y and turned about Z.', {
    material: SPRINGS,
  }),
  sheet('paper-sheet-stretchy', 'SHEET, 0.1× stretch', 'The sheet, ten times as easy to stretch.', {
    material: { ...SPRINGS, stretch: SPRINGS.stretch / 10 },
  }),
  sheet('paper-sheet-limp', 'SHEET, 0.1× bend', 'The sheet, ten times as easy to bend.', {
    material: { ...SPRINGS, bend: SPRINGS.bend / 10 },
  }),
  sheet('paper-sheet-holes', 'SHEET, holes', 'The sheet, with four small holes.', {
    material: SPRINGS,
    holes: HOLES,
  }),
  sheet('paper-sheet-fem', 'SHEET, FEM', 'The sheet in finite-element cotton.', {
    material: COTTON,
  }),
  sheet('paper-sheet-sphere', 'SHEET, FEM, sphere', 'The cotton sheet, swung against a sphere.', {
    material: COTTON,
    obstacles: [{ kind: 'sphere', center: [0.5, -0.25, -0.65], radius: 0.2 }],
  }),
  ball('paper-ball', 'BALL', 'A mass-spring ball, pulled up and down by its top vertex.', {
    material: BALL_SPRINGS,
  }),
  ball('paper-ball-fem', 'BALL, FEM', 'The ball as a finite-element shell.', {
    material: BALL_SHELL,
  }),
  ball(
    'paper-ball-stretchy',
    'BALL, FEM, 0.1× stretch',
    'The shell, ten times as easy to stretch.',
    {
      material: { ...BALL_SHELL, stretch: BALL_SHELL.stretch / 10 },
    },
  ),
  ball('paper-ball-limp', 'BALL, FEM, 0.1× bend', 'The shell, ten times as easy to bend.', {
    material: { ...BALL_SHELL, bend: BALL_SHELL.bend / 10 },
  }),
];

export const PAPER_EXAMPLES: readonly Example[] = PAPER_DATASETS.map(
  ({ name, title, summary, shape, scene }) => ({
    name,
    title,
    summary,
    // Made on demand, since every command loads the examples.
    get scene() {
      const { mesh, ...rest } = scene(PAPER_SIZES[shape]);
      const hasHoles = mesh.kind === 'sheet' && mesh.holes;
      return { mesh: hasHoles ? { ...mesh, roundHoles: true } : mesh, ...rest };
    },
  }),
);
