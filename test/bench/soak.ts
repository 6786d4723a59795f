// One training job runs for an hour, while the window plays an earlier model beside its reference.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser } from 'playwright-core';
import { buildAll } from '../../build/steps.ts';
import { AppPage } from '../e2e/app-page.ts';
import { launchBrowser } from '../e2e/browser.ts';
import { type BuiltService, forkBuiltService } from '../e2e/built-service.ts';
import { BRIEF_TRAINING, openSmallTowel, runJob } from '../e2e/small-towel.ts';
import { markFrames, NO_PIXELS } from '../e2e/canvas-frames.ts';
import { median, print, ratio } from './report.ts';

const MINUTES = Number(process.env.SELVAGE_SOAK_MINUTES ?? 60);
const SAMPLES = 60;
const SAMPLE_MS = (60_000 * MINUTES) / SAMPLES;
const MOST_GROWTH = 1.05;
const PAINT_MS = 100;
const PATIENCE_MS = 600_000;
const SAMPLES_FILE = 'test-results/soak.csv';
/** The joint stage runs both networks and every loss. 200 dynamics steps turn `carry` on. */
const ENDLESS_TRAINING = { ...BRIEF_TRAINING, 'steps.dynamics': 200, 'steps.joint': 1e7 };
const PARTS = ['job', 'service'] as const;

/** In bytes. `live` is what a full garbage collection leaves, buffers included. */
type Memory = Record<'live' | 'resident', number>;
type Sample = Record<(typeof PARTS)[number], Memory> & Record<'steps' | 'frames', number>;

/** To leave the processor to the job. */
function paintSlowly(paintMs: number) {
  window.requestAnimationFrame = (paint) =>
    window.setTimeout(() => paint(performance.now()), paintMs);
  window.cancelAnimationFrame = (request) => window.clearTimeout(request);
}

async function forkProbedService(folder: string) {
  const { env } = process;
  process.env = {
    ...env,
    NODE_OPTIONS: `--expose-gc --import ${new URL('soak-probe.ts', import.meta.url)}`,
    SOAK_FOLDER: folder,
    SOAK_PROBE_MS: String(SAMPLE_MS / 2),
  };
  return forkBuiltService(folder).finally(() => (process.env = env));
}

async function soak(service: BuiltService, browser: Browser, folder: string) {
  await openSmallTowel(service);
  await runJob(service, { kind: 'train', name: 'played', settings: BRIEF_TRAINING });
  const app = await AppPage.open(browser, service.url, { width: 1024, height: 600 });
  const { page } = app;
  page.setDefaultTimeout(PATIENCE_MS);
  await app.goTo('Inspect');
  await app.sees(/RMS error at frame [1-9]/);
  await app.button('Error').click();
  await page.evaluate(paintSlowly, PAINT_MS);
  await page.evaluate(markFrames);

  const { client } = service;
  await client.post('startJob', { kind: 'train', name: 'endless', settings: ENDLESS_TRAINING });
  const progress = async () => {
    const job = (await client.get('jobs', {})).at(-1);
    if (job?.status !== 'running') throw new Error(`The training ended: ${job?.error}`);
    return job.progress;
  };
  while ((await progress())?.stage !== 'joint') await sleep(500);
  await app.outlineRow('played').click();

  const probed = (name: string): Memory =>
    JSON.parse(readFileSync(path.join(folder, `${name}.json`), 'utf8'));
  const { sequences } = await service.project();
  const stepsDone = async () => (await progress())?.done ?? 0;
  const firstStep = await stepsDone();
  const samples: Sample[] = [];
  for (const start = performance.now(); samples.length < SAMPLES;) {
    // Each change of sequence loads frames from the service, and rolls the model out afresh.
    await app.field('Sequence').selectOption({ index: samples.length % sequences.length });
    await app.sees(/RMS error at frame [1-9]/);
    await sleep(Math.max(0, start + (samples.length + 1) * SAMPLE_MS - performance.now()));
    samples.push({
      job: probed('job-process'),
      service: probed('main'),
      steps: (await stepsDone()) - firstStep,
      frames: await page.evaluate('framesDrawn'),
    });
    saveSamples(samples);
  }
  if (app.faults.length > 0) throw new Error(app.faults[0]);
  return samples;
}

function saveSamples(samples: Sample[]) {
  const header = [
    'steps',
    'frames',
    ...PARTS.flatMap((part) => [`${part}_live`, `${part}_resident`]),
  ];
  const rows = samples.map((sample) => [
    sample.steps,
    sample.frames,
    ...PARTS.flatMap((part) => [sample[part].live, sample[part].resident]),
  ]);
  mkdirSync(path.dirname(SAMPLES_FILE), { recursive: true });
  writeFileSync(SAMPLES_FILE, [header, ...rows].map((row) => `${row.join()}\n`).join(''));
}

/** The last quarter against the second. In the first, compilers and caches are still warming up. */
function report(samples: Sample[]) {
  const quarter = (at: number) => samples.slice((at * SAMPLES) / 4, ((at + 1) * SAMPLES) / 4);
  const { steps, frames } = samples[SAMPLES - 1];
  const counts = `${steps.toLocaleString('en')} steps, ${frames.toLocaleString('en')} frames drawn`;
  for (const part of PARTS) {
    for (const kind of ['live', 'resident'] as const) {
      const [early, late] = [1, 3].map((at) =>
        median(quarter(at).map((sample) => sample[part][kind] / 1e6)),
      );
      print({
        work: `${MINUTES} min (${counts}): the ${part}'s ${kind} memory`,
        measured: `${late.toFixed(1)} MB in the last quarter`,
        baseline: `${early.toFixed(1)} MB in the second`,
        ...ratio(late / early, { most: MOST_GROWTH }),
      });
    }
  }
}

export async function benchSoak() {
  await buildAll();
  const folder = mkdtempSync(path.join(tmpdir(), 'selvage-bench-'));
  const service = await forkProbedService(folder);
  try {
    await using browser = await launchBrowser(NO_PIXELS);
    report(await soak(service, browser, folder));
  } finally {
    await service.stop();
    rmSync(folder, { recursive: true });
  }
}
