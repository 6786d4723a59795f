import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { evaluateModel } from '../../core/learn/evaluation/evaluate.ts';
import { resolveSettings } from '../../core/learn/settings.ts';
import type { TrainingRun } from '../../core/learn/training/run.ts';
import { trainModel } from '../../core/learn/training/train.ts';
import { hashOf } from '../../core/project/hashes.ts';
import { figure, print } from './report.ts';
import { dataset, RESULTS, shakeScene } from './shake.ts';

/** Trains, unless an earlier run left this very model. Then `seconds` is undefined. */
export async function trained(
  name: string,
  data: Pick<TrainingRun, 'cloth' | 'sequences'>,
  preset: string,
  changes = {},
) {
  const settings = resolveSettings(preset, changes);
  const file = path.join(RESULTS, `${name}-${preset}-${hashOf(settings).slice(0, 8)}.safetensors`);
  if (existsSync(file)) return { bytes: readFileSync(file) };
  const started = performance.now();
  const bytes = await trainModel({ ...data, settings, threads: availableParallelism() });
  const seconds = (performance.now() - started) / 1000;
  writeFileSync(file, bytes);
  return { bytes, seconds };
}

export async function benchAccuracy() {
  const data = await dataset('shake-17', shakeScene(17));
  const runs = [
    ['quick', {}, 35],
    ['quick', { 'loss.ephys': 0 }],
    ['best', {}, 25],
    ['compact', {}],
  ] as const;
  for (const [preset, changes, most] of runs) {
    const { bytes, seconds } = await trained('shake-17', data, preset, changes);
    for (const precision of ['int8', 'float32'] as const) {
      const { embedding, shortRollout, longRollout, meanShape } = evaluateModel(
        bytes,
        data.cloth,
        data.sequences,
        { precision },
      );
      const took = seconds === undefined ? '' : `, trained in ${figure(seconds)} s`;
      print({
        work: `Shake scene, \`${preset}\` ${Object.entries(changes).map((change) => change.join('='))}, ${precision}${took}`,
        measured: `embedding ${figure(embedding.rms)} mm, M_phys ${figure(embedding.phys ?? NaN)}; 3 frames ${figure(shortRollout.rms)} mm`,
        baseline: `mean shape ${figure(meanShape.rms)} mm`,
        result: `600 frames ${figure(longRollout.rms)} mm`,
        ...(most && { target: `≤ ${most} mm`, met: longRollout.rms <= most }),
      });
    }
  }
}
