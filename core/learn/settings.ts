// Free of Node and TensorFlow.js, so that the window can show and check settings too.
import { z } from 'zod';
import { InputError } from '../errors/input-error.ts';

const count = (least: number, most: number): z.ZodNumber => z.number().int().min(least).max(most);
const weight = z.number().min(0).max(1e6);
const rate = z.number().positive().max(1e6);

/** Every setting of a training run, under the key that `--set KEY=VALUE` takes. */
export const trainingSettingsSchema = z.strictObject({
  seed: count(0, 2 ** 32 - 1).describe('Seeds the starting weights and the order of batches'),
  backend: z
    .enum(['auto', 'wasm', 'tensorflow'])
    .describe("Our WebAssembly kernels, TensorFlow's native library, or whichever is faster here"),
  split: z
    .enum(['sequences', 'frames'])
    .describe('Hold out the test sequences, or the last 5 of every 17 frames'),
  features: z.enum(['acap', 'positions']).describe('What the autoencoder sees of a shape'),
  frame: z
    .enum(['grasps', 'world'])
    .describe(
      "Describe shapes in a frame that follows the grasps' centre and yaw, or in the world",
    ),
  latent: count(1, 512).describe('Latent dimensions'),
  convolutions: count(0, 8).describe('Graph-convolution layers, on ACAP features'),
  expansion: count(0, 512).describe(
    'More shape modes, which an MLP derives from the latent vector',
  ),
  dynamics: z
    .enum(['residual', 'plain'])
    .describe("An MLP that corrects a linear model and sees the grasps' motion, or the paper's"),
  modes: count(1, 512).describe('The strongest latent modes that are fed back to the MLP'),
  layers: count(1, 8).describe('Hidden layers of the MLP'),
  hidden: count(1, 2048).describe('Units in each hidden layer'),
  ensemble: count(1, 16).describe('MLPs that train apart, and are then averaged'),
  batch: count(1, 512).describe('Frames in a batch'),
  rollouts: count(1, 1024).describe('Unrolls in a batch'),
  unroll: count(1, 512).describe('Frames that the MLP predicts in a row, with gradients'),
  noise: z.number().min(0).max(10).describe("Noise on an unroll's start, as a share of each mode"),
  carry: z
    .number()
    .min(0)
    .max(1)
    .describe(
      'The share of unrolls that start with the error that the last one ended on. It needs 200 dynamics steps',
    ),
  dropout: z
    .number()
    .min(0)
    .max(0.9)
    .describe("The share of the MLP's units left out of each step"),
  decay: z.number().min(0).max(100).describe('Weight decay of the MLP'),
  history: z
    .enum(['reference', 'decoded'])
    .describe('The two earlier frames in the physics losses'),
  keep: z
    .enum(['best', 'last'])
    .describe('End stages 2 and 3 on the best validation rollout, or on the last step'),
  'loss.recon': weight.describe('Weight of the error in ACAP features'),
  'loss.vert': weight.describe('Weight of the error in vertex positions'),
  'loss.ephys': weight.describe('Weight of the physics loss on the embedding'),
  'loss.sim': weight.describe('Weight of the error in predicted latent vectors'),
  'loss.mphys': weight.describe('Weight of the physics loss on predicted frames'),
  'steps.embedding': count(0, 1e7).describe('Steps of stage 1, the autoencoder'),
  'steps.dynamics': count(0, 1e7).describe('Steps of stage 2, the latent MLP'),
  'steps.joint': count(0, 1e7).describe('Steps of stage 3, both together'),
  'rate.embedding': rate.describe('Learning rate of stage 1'),
  'rate.dynamics': rate.describe('Learning rate of stage 2'),
  'rate.joint': rate.describe('Learning rate of stage 3'),
});

export type TrainingSettings = z.infer<typeof trainingSettingsSchema>;

const QUICK: TrainingSettings = {
  seed: 1,
  backend: 'auto',
  split: 'sequences',
  features: 'acap',
  frame: 'grasps',
  latent: 128,
  convolutions: 1,
  expansion: 0,
  dynamics: 'residual',
  modes: 32,
  layers: 2,
  hidden: 128,
  ensemble: 1,
  batch: 32,
  rollouts: 32,
  unroll: 32,
  noise: 0.05,
  carry: 0.25,
  dropout: 0.1,
  decay: 0.1,
  history: 'reference',
  keep: 'best',
  'loss.recon': 1,
  'loss.vert': 1,
  'loss.ephys': 2,
  'loss.sim': 1,
  'loss.mphys': 0.1,
  'steps.embedding': 800,
  'steps.dynamics': 500,
  'steps.joint': 60,
  'rate.embedding': 4e-3,
  'rate.dynamics': 1e-2,
  'rate.joint': 1e-4,
};

export const PRESETS = {
  quick: { summary: 'A good model in minutes, stable over long rollouts', settings: QUICK },
  best: {
    summary: 'Several times as long, for the most accurate rollouts',
    settings: { ...QUICK, ensemble: 5, modes: 28, 'steps.embedding': 2500 },
  },
  compact: {
    summary: 'A fully connected embedding of positions: the fastest to play',
    settings: { ...QUICK, features: 'positions', convolutions: 0, latent: 32, expansion: 16 },
  },
  paper: {
    summary: 'The recipe of Tan et al., on their 12-of-17 split',
    settings: {
      ...QUICK,
      split: 'frames',
      frame: 'world',
      convolutions: 2,
      dynamics: 'plain',
      modes: 512,
      hidden: 256,
      rollouts: 128,
      unroll: 1,
      noise: 0,
      carry: 0,
      dropout: 0,
      decay: 0,
      history: 'decoded',
      keep: 'last',
      'loss.ephys': 0.5,
      'loss.mphys': 0.5,
      'steps.dynamics': 6000,
      'steps.joint': 300,
      'rate.dynamics': 3e-3,
    },
  },
} as const satisfies Record<string, { summary: string; settings: TrainingSettings }>;

export type PresetName = keyof typeof PRESETS;

/** A preset with some keys changed. Values may be text, as the command line gives them. */
export function resolveSettings(
  preset: string,
  changes: Readonly<Record<string, string | number>> = {},
): TrainingSettings {
  if (!Object.hasOwn(PRESETS, preset)) {
    const names = Object.keys(PRESETS).join(', ');
    throw new InputError(`There is no preset "${preset}". The presets are: ${names}.`);
  }
  const settings: Record<string, string | number> = { ...PRESETS[preset as PresetName].settings };
  for (const [key, value] of Object.entries(changes)) {
    if (!Object.hasOwn(settings, key)) {
      const keys = Object.keys(settings).join(', ');
      throw new InputError(`There is no setting "${key}". The settings are: ${keys}.`);
    }
    const isNumberAsText = typeof settings[key] === 'number' && String(value).trim() !== '';
    settings[key] = isNumberAsText ? Number(value) : value;
  }
  const parsed = trainingSettingsSchema.safeParse(settings);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  const key = String(path[0]);
  throw new InputError(`The setting ${key} cannot be "${changes[key]}": ${message}.`);
}
