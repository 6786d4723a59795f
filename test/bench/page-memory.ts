// Where the page's memory goes while it plays, from Chromium's own account of its allocators.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { buildAll } from '../../build/steps.ts';
import { launchBrowser } from '../e2e/browser.ts';
import { forkBuiltService } from '../e2e/built-service.ts';
import { BRIEF_TRAINING, openSmallTowel, runJob } from '../e2e/small-towel.ts';
import { AppPage } from '../e2e/app-page.ts';
import { markFrames, NO_PIXELS } from './canvas-frames.ts';
import { median, print } from './report.ts';

const MINUTES = Number(process.env.SELVAGE_SOAK_MINUTES ?? 20);
const SAMPLES = 20;
const CHANGES_A_SAMPLE = 6;
const SAMPLES_FILE = 'test-results/page-memory.json';
/** In MB. A part that changes by less is not listed. */
const LEAST_CHANGE = 0.2;

/** MB, by the process and the allocator. */
async function memoryDump(browser: Browser, page: Page): Promise<Record<string, number>> {
  const [own, whole] = [
    await page.context().newCDPSession(page),
    await browser.newBrowserCDPSession(),
  ];
  await own.send('HeapProfiler.collectGarbage');
  const { processInfo } = await whole.send('SystemInfo.getProcessInfo');
  const events = [];
  whole.on('Tracing.dataCollected', ({ value }) => events.push(...value));
  const traceConfig = {
    includedCategories: ['disabled-by-default-memory-infra'],
    excludedCategories: ['*'],
    memoryDumpConfig: { triggers: [] },
  };
  await whole.send('Tracing.start', { traceConfig });
  await whole.send('Tracing.requestMemoryDump', { deterministic: true, levelOfDetail: 'detailed' });
  await Promise.all([
    new Promise((done) => whole.once('Tracing.tracingComplete', done)),
    whole.send('Tracing.end'),
  ]);
  await Promise.all([own.detach(), whole.detach()]);

  const sizes: Record<string, number> = {};
  for (const { pid, args } of events) {
    const kind = processInfo.find(({ id }) => id === pid)?.type ?? '';
    if (!args?.dumps || !/^(renderer|GPU)$/.test(kind)) continue;
    const add = (name: string, hex?: string) => {
      if (hex)
        sizes[`${kind}: ${name}`] = (sizes[`${kind}: ${name}`] ?? 0) + parseInt(hex, 16) / 1e6;
    };
    add('all private memory', args.dumps.process_totals?.private_footprint_bytes);
    for (const [name, { attrs }] of Object.entries<{ attrs }>(args.dumps.allocators ?? {}))
      if (name.split('/').length <= 4 && !name.includes('0x')) add(name, attrs.size?.value);
  }
  return sizes;
}

async function playAndSample(browser: Browser, url: string) {
  const app = await AppPage.open(browser, url, { width: 1024, height: 600, look: 'fabric' });
  await app.goTo('Inspect');
  await app.sees(/RMS error at frame [1-9]/);
  await app.button('Error').click();
  await app.page.evaluate(markFrames);
  const samples = [];
  for (let change = 1; change <= SAMPLES * CHANGES_A_SAMPLE; change++) {
    // Each change of sequence loads frames from the service, and rolls the model out afresh.
    await app.field('Sequence').selectOption({ index: change % 4 });
    await app.page.waitForTimeout((60_000 * MINUTES) / SAMPLES / CHANGES_A_SAMPLE);
    if (change % CHANGES_A_SAMPLE > 0) continue;
    samples.push({
      frames: await app.page.evaluate('framesDrawn'),
      sizes: await memoryDump(browser, app.page),
    });
    mkdirSync(path.dirname(SAMPLES_FILE), { recursive: true });
    writeFileSync(SAMPLES_FILE, JSON.stringify(samples));
  }
  if (app.faults.length > 0) throw new Error(app.faults[0]);
  return samples;
}

export async function benchPageMemory() {
  await buildAll();
  const folder = mkdtempSync(path.join(tmpdir(), 'selvage-bench-'));
  const service = await forkBuiltService(folder);
  try {
    await openSmallTowel(service);
    await runJob(service, { kind: 'train', name: 'played', settings: BRIEF_TRAINING });
    await using browser = await launchBrowser(NO_PIXELS);
    const samples = await playAndSample(browser, service.url);
    const { frames, sizes } = samples[SAMPLES - 1];
    for (const name of Object.keys(sizes).sort()) {
      const quarters = [0, 1, 2, 3].map((at) =>
        median(
          samples
            .slice((at * SAMPLES) / 4, ((at + 1) * SAMPLES) / 4)
            .map((one) => one.sizes[name] ?? 0),
        ),
      );
      const growth = quarters[3] - quarters[1];
      if (Math.abs(growth) < LEAST_CHANGE && !name.endsWith('private memory')) continue;
      print({
        work: `${MINUTES} min, ${frames} frames: ${name}`,
        measured: `${quarters.map((size) => size.toFixed(1)).join(', ')} MB in the four quarters`,
        result: `${growth.toFixed(1)} MB from the second to the last`,
      });
    }
  } finally {
    await service.stop();
    rmSync(folder, { recursive: true });
  }
}
