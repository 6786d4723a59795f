import { type DatasetSize, PAPER_SIZES } from '../examples/paper-examples.ts';
import type { RobotScale } from './robot-results.ts';

export type Changes = Readonly<Record<string, string | number>>;

/** How large a reproduction is. Every scale runs the same comparisons. */
export interface Scale {
  readonly name: RobotScale;
  readonly sheet: DatasetSize;
  readonly ball: DatasetSize;
  /** Of the plain sheet, beside its usual one. The sheet with holes also runs at the `full` one. */
  readonly resolutions: { readonly small: number; readonly full: number };
  /** Every model in a comparison has these steps of the stages that it runs. */
  readonly steps: { readonly embedding: number; readonly dynamics: number; readonly joint: number };
  /** Changes to every model, the presets' included. */
  readonly network: Changes;
  /** What cuts the presets `paper` and `best` short. */
  readonly presets: Changes;
  readonly timedFrames: number;
  readonly mapPoints: number;
}

export const SCALES = {
  quick: {
    name: 'quick',
    sheet: { resolution: 13, frames: 680, unseenFrames: 300 },
    ball: { resolution: 6, frames: 255, unseenFrames: 120 },
    resolutions: { small: 9, full: 17 },
    steps: { embedding: 150, dynamics: 300, joint: 30 },
    network: { latent: 32 },
    presets: { 'steps.embedding': 150, 'steps.dynamics': 300, 'steps.joint': 30, ensemble: 1 },
    timedFrames: 300,
    mapPoints: 400,
  },
  paper: {
    name: 'paper',
    ...PAPER_SIZES,
    resolutions: { small: 17, full: 65 },
    steps: { embedding: 500, dynamics: 1500, joint: 100 },
    network: {},
    presets: {},
    timedFrames: 300,
    mapPoints: 1000,
  },
} as const satisfies Record<string, Scale>;
