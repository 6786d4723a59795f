// Free of TensorFlow.js, so that the service can ask what is available without loading it.
import { execFile } from 'node:child_process';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { InputError } from '../../errors/input-error.ts';
import type { TrainingSettings } from '../settings.ts';
import type { BackendChoice } from '../training/run.ts';
import { isNativeInstalled, NATIVE_PACKAGE } from './native.ts';

const TRIAL_SCRIPT = fileURLToPath(
  new URL(`native-trial${path.extname(import.meta.url)}`, import.meta.url),
);
const TRIAL_MILLISECONDS = 120_000;
const MOST_DISAGREEMENT = 1e-3;
/** A near tie must fall the same way every time, or one seed would give two models. */
const CLEAR_WIN = 0.8;

export interface TrialSize {
  readonly threads: number;
  readonly batch: number;
  readonly features: number;
  readonly latent: number;
}

export interface NativeTrial {
  /** The relative difference between the two back ends' gradients. */
  readonly disagreement: number;
  /** The native time over ours. */
  readonly timeRatio: number;
}

const SMALL_TRIAL: TrialSize = { threads: 1, batch: 4, features: 64, latent: 8 };

async function tryNative(size: TrialSize): Promise<NativeTrial | string> {
  if (!isNativeInstalled()) return `the optional npm package ${NATIVE_PACKAGE} is not installed`;
  try {
    const args = [TRIAL_SCRIPT, JSON.stringify(size)];
    const { stdout } = await promisify(execFile)(process.execPath, args, {
      timeout: TRIAL_MILLISECONDS,
    });
    const trial = JSON.parse(stdout) as NativeTrial;
    return trial.disagreement < MOST_DISAGREEMENT
      ? trial
      : `${NATIVE_PACKAGE} fails its self-check`;
  } catch (error) {
    const { stderr = '', signal } = error as { stderr?: string; signal?: string };
    const cause = /^\w*Error: (.*)$/m.exec(stderr)?.[1] ?? `it ended with ${signal ?? 'an error'}`;
    return `${NATIVE_PACKAGE} does not load: ${cause}`;
  }
}

/** Why TensorFlow's native back end cannot be used here, or undefined if it can. */
export async function whyNotNative(): Promise<string | undefined> {
  const trial = await tryNative(SMALL_TRIAL);
  return typeof trial === 'string' ? trial : undefined;
}

export async function chooseBackend(
  wanted: TrainingSettings['backend'],
  size: TrialSize,
): Promise<BackendChoice> {
  if (wanted === 'wasm') return { name: 'wasm', reason: 'it was asked for' };
  if (wanted === 'auto' && !isNativeInstalled()) return { name: 'wasm', reason: 'it is built in' };
  const trial = await tryNative(wanted === 'auto' ? size : SMALL_TRIAL);
  if (typeof trial === 'string') {
    if (wanted === 'auto') return { name: 'wasm', reason: trial };
    throw new InputError(
      `The tensorflow back end is unavailable: ${trial}. Use the wasm back end.`,
    );
  }
  if (wanted === 'tensorflow') return { name: 'tensorflow', reason: 'it was asked for' };
  const reason = `tensorflow took ${trial.timeRatio.toFixed(1)} times as long as wasm in a trial`;
  return { name: trial.timeRatio < CLEAR_WIN ? 'tensorflow' : 'wasm', reason };
}
