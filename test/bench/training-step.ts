import { execFileSync } from 'node:child_process';
import path from 'node:path';
import {
  isNativeInstalled,
  loadNativeBackend,
  NATIVE_BACKEND,
} from '../../core/learn/backend/native.ts';
import { inSession } from '../../core/learn/backend/session.ts';
import { resolveSettings } from '../../core/learn/settings.ts';
import { embeddingBatch } from '../../core/learn/training/stage-batches.ts';
import { StageTrainer } from '../../core/learn/training/stage.ts';
import { RunState } from '../../core/learn/training/state.ts';
import { createLearner } from '../../core/learn/training/three-stages.ts';
import { milliseconds, print, ratio, timed } from './report.ts';
import { shake } from './shake.ts';
import { wavingSequences } from './waving.ts';

const THREADS = 2;
const settings = resolveSettings('quick', { latent: 128, batch: 32, convolutions: 2 });

function stepTime(repeats: number, foreignBackend?: string) {
  const { cloth } = shake(65);
  const run = { cloth, settings, threads: THREADS, sequences: wavingSequences(cloth, 1, 200) };
  return inSession({ threads: THREADS, foreignBackend }, async (workspace) => {
    const state = new RunState();
    const learner = await createLearner(run, workspace, state);
    const { parameters } = learner.autoencoder;
    const trainer = new StageTrainer(
      {
        stage: 'embedding',
        parameters,
        batch: (source) => embeddingBatch(learner, source),
      },
      learner,
      state,
    );
    let step = 0;
    return timed(repeats, () => trainer.step(step++));
  });
}

function pyTorchTime(): { milliseconds: number; version: string } {
  const script = path.join(import.meta.dirname, 'training_step.py');
  const env = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  return JSON.parse(
    execFileSync(process.env.PYTHON ?? 'python3', [script, `${THREADS}`], {
      encoding: 'utf8',
      env,
    }),
  );
}

export async function benchTrainingStep() {
  const ours = await stepTime(15);
  const row = {
    work: 'Stage-1 step, 4,225 vertices, two threads',
    measured: milliseconds(ours),
  };
  await import('@tensorflow/tfjs-backend-wasm');
  const stock = await stepTime(2, 'wasm');
  print({
    ...row,
    baseline: `stock TensorFlow.js wasm ${milliseconds(stock)}`,
    ...ratio(ours / stock),
  });
  if (isNativeInstalled()) {
    loadNativeBackend(THREADS);
    const native = await stepTime(8, NATIVE_BACKEND);
    print({
      ...row,
      baseline: `tensorflow back end ${milliseconds(native)}`,
      ...ratio(ours / native),
    });
  }
  const torch = pyTorchTime();
  print({
    ...row,
    baseline: `PyTorch ${torch.version} ${milliseconds(torch.milliseconds)}`,
    ...ratio(ours / torch.milliseconds, { most: 1 }),
  });
}
