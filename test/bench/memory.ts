import { execFileSync } from 'node:child_process';
import { resolveSettings } from '../../core/learn/settings.ts';
import { trainModel } from '../../core/learn/training/train.ts';
import { figure, print, ratio } from './report.ts';
import { shake } from './shake.ts';
import { wavingSequences } from './waving.ts';

const SEQUENCE_FRAMES = 600;

/** In GB, from a process of its own. */
function peakMemory(side: number, frames: number) {
  return Number(
    execFileSync(process.execPath, [import.meta.filename, `${side}`, `${frames}`], {
      encoding: 'utf8',
    }),
  );
}

export function benchMemory() {
  const usual = peakMemory(65, 2400);
  const baseline = `${figure(usual)} GB`;
  print({
    work: 'Peak memory to train, 4,225 vertices × 2,400 frames',
    measured: baseline,
    result: baseline,
    target: '≤ 2 GB',
    met: usual <= 2,
  });
  for (const [work, side, frames] of [
    ['24,000 frames', 65, 24_000],
    ['42,436 vertices', 206, 2400],
  ] as const) {
    const peak = peakMemory(side, frames);
    print({
      work: `The same with ${work}`,
      measured: `${figure(peak)} GB`,
      baseline,
      ...ratio(peak / usual, { most: 10 }),
    });
  }
}

if (import.meta.main) {
  const [side, frames] = process.argv.slice(2).map(Number);
  const { cloth } = shake(side);
  const control = new AbortController();
  const run = {
    cloth,
    threads: 2,
    settings: resolveSettings('quick', {
      'steps.embedding': 4,
      'steps.dynamics': 4,
      'steps.joint': 4,
    }),
    sequences: wavingSequences(cloth, frames / SEQUENCE_FRAMES, SEQUENCE_FRAMES),
  };
  // Stopping at the last step adds the largest checkpoint to what all three stages need.
  const stopAtEnd = ({ step }: { step: number }) => step === 12 && control.abort();
  await trainModel({
    ...run,
    signal: control.signal,
    onLoss: stopAtEnd,
    onCheckpoint: () => undefined,
  }).catch((error) => {
    if (!control.signal.aborted) throw error;
  });
  console.log((process.resourceUsage().maxRSS * 1024) / 1e9);
}
