import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import path from 'node:path';
import { resolveSettings } from '../../core/learn/settings.ts';
import { trainModel } from '../../core/learn/training/train.ts';
import { Project } from '../../core/project/project.ts';
import { ResolvedScene } from '../../core/project/resolved-scene.ts';
import { figure, print, ratio } from './report.ts';
import { RESULTS, shakeFiles, shakeScene } from './shake.ts';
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

/** Trains up to the last step, and stores its checkpoints as `selvage train` does. */
async function trainIn(project: Project, frames: number) {
  const { cloth, rigHash } = project.resolved();
  const settings = resolveSettings('quick', {
    'steps.embedding': 4,
    'steps.dynamics': 4,
    'steps.joint': 4,
  });
  const name = 'memory';
  const run = project.runs.begin({ name, inputHash: name, rigHash, preset: 'quick', settings });
  const control = new AbortController();
  await trainModel({
    cloth,
    threads: 2,
    settings,
    sequences: wavingSequences(cloth, frames / SEQUENCE_FRAMES, SEQUENCE_FRAMES),
    signal: control.signal,
    // Stopping at the last step adds the largest checkpoint to what all three stages need.
    onLoss: ({ step }) => step === 12 && control.abort(),
    onCheckpoint: (checkpoint) => project.runs.saveCheckpoint(run, checkpoint),
  }).catch((error) => {
    if (error !== control.signal.reason) throw error;
  });
  const { step, byteLength } = project.runs.latest(name);
  if (byteLength === 0) throw new Error('No checkpoint was stored.');
  console.error(`Stored a checkpoint of ${figure(byteLength / 2 ** 20)} MiB at step ${step}.`);
}

if (import.meta.main) {
  const [side, frames] = process.argv.slice(2).map(Number);
  // Not in the system's temporary folder, which may itself be in memory.
  mkdirSync(RESULTS, { recursive: true });
  const folder = mkdtempSync(path.join(RESULTS, 'memory-'));
  try {
    const file = path.join(folder, 'memory.selvage');
    const resolved = new ResolvedScene(shakeScene(side, { sequences: [] }), shakeFiles);
    Project.create(file, resolved, shakeFiles);
    await Project.use(file, (project) => trainIn(project, frames));
  } finally {
    rmSync(folder, { recursive: true });
  }
  console.log((process.resourceUsage().maxRSS * 1024) / 1e9);
}
