// Free of Node and TensorFlow.js, so that the window can show and check settings too.
import { z } from 'zod';
import { InputError } from '../errors/input-error.ts';
import { MOST_FOLD_PASSES } from '../runtime/model.ts';
import { LOSSES, type LossName } from './losses/registry.ts';

const count = (least: number, most: number): z.ZodNumber => z.number().int().min(least).max(most);
const weight = z.number().min(0).max(1e6);
const rate = z.number().positive().max(1e6);

interface Setting<Type extends z.ZodType> {
  readonly type: Type;
  readonly initial: z.output<Type>;
}

const METHODS = ['autoencoder', 'modal'] as const;

function setting<Type extends z.ZodType>(
  type: Type,
  initial: z.output<Type>,
  description: string,
): Setting<Type> {
  return { type: type.describe(description), initial };
}

const LOSS_WEIGHTS = Object.fromEntries(
  Object.entries(LOSSES).map(([name, { defaultWeight, subject }]) => [
    `loss.${name}`,
    setting(weight, defaultWeight, `Weight of ${subject}`),
  ]),
) as Record<`loss.${LossName}`, Setting<z.ZodNumber>>;

/**
 * Every setting of a training run, with its default, under the key that `--set KEY=VALUE` takes.
 * A new setting's default must be what training did without it: see `hashedSettings`.
 */
const SETTINGS = {
  seed: setting(count(0, 2 ** 32 - 1), 1, 'Seeds the starting weights and the order of batches'),
  method: setting(
    z.enum(METHODS),
    'autoencoder',
    'The three stages of Tan et al., or linear modes trained in rounds on extra motions',
  ),
  'data.multiple': setting(
    z.number().min(0).max(1000),
    0,
    'The most extra frames, as a multiple of the training frames',
  ),
  'data.minutes': setting(
    z.number().min(0).max(1e5),
    0,
    "The most processor time for extra frames, reckoned from the solver's iterations",
  ),
  'data.focus': setting(
    z.number().min(0).max(4),
    0,
    'How strongly extra motions go where the model is worst',
  ),
  folds: setting(
    count(0, MOST_FOLD_PASSES),
    0,
    'Passes that restore folds and lengths in each frame',
  ),
  backend: setting(
    z.enum(['auto', 'wasm', 'tensorflow']),
    'auto',
    "Our WebAssembly kernels, TensorFlow's native library, or whichever is faster here",
  ),
  split: setting(
    z.enum(['sequences', 'frames']),
    'sequences',
    'Hold out the test sequences, or the last 5 of every 17 frames',
  ),
  features: setting(z.enum(['acap', 'positions']), 'acap', 'What the autoencoder sees of a shape'),
  frame: setting(
    z.enum(['grasps', 'world']),
    'grasps',
    "Describe shapes in a frame that follows the grasps' centre and yaw, or in the world",
  ),
  latent: setting(count(1, 512), 128, 'Latent dimensions'),
  convolutions: setting(count(0, 8), 1, 'Graph-convolution layers, on ACAP features'),
  expansion: setting(
    count(0, 512),
    0,
    'More shape modes, which an MLP derives from the latent vector',
  ),
  dynamics: setting(
    z.enum(['residual', 'plain', 'increment']),
    'residual',
    "An MLP that corrects a linear model and sees the grasps' motion, the paper's, or the paper's on the change since the last frame",
  ),
  modes: setting(count(1, 512), 32, 'The strongest latent modes that are fed back to the MLP'),
  layers: setting(count(1, 8), 2, 'Hidden layers of the MLP'),
  hidden: setting(count(1, 2048), 128, 'Units in each hidden layer'),
  ensemble: setting(count(1, 16), 1, 'MLPs that train apart, and are then averaged'),
  batch: setting(count(1, 512), 32, 'Frames in a batch'),
  rollouts: setting(count(1, 1024), 32, 'Unrolls in a batch'),
  unroll: setting(count(1, 512), 32, 'Frames that the MLP predicts in a row, with gradients'),
  noise: setting(
    z.number().min(0).max(10),
    0.05,
    "Noise on an unroll's start, as a share of each mode",
  ),
  carry: setting(
    z.number().min(0).max(1),
    0.25,
    'The share of unrolls that start with the error that the last one ended on. It needs 200 dynamics steps',
  ),
  dropout: setting(
    z.number().min(0).max(0.9),
    0.1,
    "The share of the MLP's units left out of each step",
  ),
  decay: setting(z.number().min(0).max(100), 0.1, 'Weight decay of the MLP'),
  history: setting(
    z.enum(['reference', 'decoded']),
    'reference',
    'The two earlier frames in the physics losses',
  ),
  keep: setting(
    z.enum(['best', 'last']),
    'best',
    'End stages 2 and 3 on the best validation rollout, or on the last step',
  ),
  ...LOSS_WEIGHTS,
  'steps.embedding': setting(count(0, 1e7), 800, 'Steps of stage 1, the autoencoder'),
  'steps.dynamics': setting(count(0, 1e7), 500, 'Steps of stage 2, the latent MLP'),
  'steps.joint': setting(count(0, 1e7), 60, 'Steps of stage 3, both together'),
  'rate.embedding': setting(rate, 0.004, 'Learning rate of stage 1'),
  'rate.dynamics': setting(rate, 0.01, 'Learning rate of stage 2'),
  'rate.joint': setting(rate, 0.0001, 'Learning rate of stage 3'),
};

type Settings = typeof SETTINGS;

function fromSettings(part: keyof Setting<z.ZodType>): unknown {
  return Object.fromEntries(Object.entries(SETTINGS).map(([key, entry]) => [key, entry[part]]));
}

export const trainingSettingsSchema = z.strictObject(
  fromSettings('type') as { [Key in keyof Settings]: Settings[Key]['type'] },
);

export type TrainingSettings = z.infer<typeof trainingSettingsSchema>;

export const DEFAULT_SETTINGS = fromSettings('initial') as Readonly<TrainingSettings>;

export type SettingKey = keyof TrainingSettings;

/** The keys that only the modal method reads, and those that it shares with the autoencoder. */
const MODAL_KEYS: readonly SettingKey[] = ['data.multiple', 'data.minutes', 'data.focus', 'folds'];
const SHARED_KEYS: readonly SettingKey[] = [
  ...(['seed', 'frame', 'latent', 'layers', 'hidden', 'rollouts', 'unroll', 'noise'] as const),
  ...(['carry', 'decay', 'keep', 'steps.dynamics', 'rate.dynamics'] as const),
];

/** Whether changing this key changes what the method does. The preset alone chooses the method. */
export function isAdjustable(key: SettingKey, method: TrainingSettings['method']): boolean {
  if (key === 'method') return false;
  return SHARED_KEYS.includes(key) || MODAL_KEYS.includes(key) === (method === 'modal');
}

/** What training goes without where some frames are of an unknown material. */
export function describeUnknownMaterial({ method }: TrainingSettings): string {
  const loss =
    method === 'modal' ? 'no extra motions can be made' : 'the physics losses are left out';
  return `The imported frames' material is unknown, so ${loss}.`;
}

export const PRESETS = {
  auto: {
    summary: 'Makes the extra motions that it needs, and restores folds: the most accurate',
    settings: {
      ...DEFAULT_SETTINGS,
      method: 'modal',
      'data.multiple': 32,
      'data.minutes': 30,
      'data.focus': 1,
      folds: 6,
      features: 'positions',
      convolutions: 0,
      latent: 32,
      rollouts: 64,
      unroll: 48,
      noise: 0.03,
      carry: 0.85,
      dropout: 0,
      decay: 0.01,
      ...{ 'loss.recon': 0, 'loss.ephys': 0, 'loss.sim': 0, 'loss.mphys': 0 },
      ...{ 'steps.embedding': 0, 'steps.dynamics': 4000, 'steps.joint': 0 },
      'rate.dynamics': 0.02,
    },
  },
  quick: {
    summary: 'A good model in minutes, stable over long rollouts',
    settings: DEFAULT_SETTINGS,
  },
  best: {
    summary: 'Several times as long, for the most accurate rollouts',
    settings: { ...DEFAULT_SETTINGS, ensemble: 5, modes: 28, 'steps.embedding': 2500 },
  },
  compact: {
    summary: 'A fully connected embedding of positions: the fastest to play',
    settings: {
      ...DEFAULT_SETTINGS,
      features: 'positions',
      convolutions: 0,
      latent: 32,
      expansion: 16,
    },
  },
  paper: {
    summary: 'The recipe of Tan et al., on their 12-of-17 split',
    settings: {
      ...DEFAULT_SETTINGS,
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

function withoutIdleChanges(settings: TrainingSettings, preset: PresetName): TrainingSettings {
  const given: TrainingSettings = PRESETS[preset].settings;
  const idle = (Object.keys(given) as SettingKey[]).find(
    // Our own kernels are the only back end of the modal method.
    (key) =>
      settings[key] !== given[key] && !isAdjustable(key, given.method) && settings[key] !== 'wasm',
  );
  if (idle) throw new InputError(`The preset "${preset}" has no use for the setting ${idle}.`);
  return settings;
}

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
  if (parsed.success) return withoutIdleChanges(parsed.data, preset as PresetName);
  const [{ path, message }] = parsed.error.issues;
  const key = String(path[0]);
  throw new InputError(`The setting ${key} cannot be "${changes[key]}": ${message}.`);
}
