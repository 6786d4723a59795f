// Where the page's memory goes while it plays, from Chromium's own account of its allocators.
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { buildAll } from '../../build/steps.ts';
import { forkBuiltService } from '../e2e/built-service.ts';
import { BRIEF_TRAINING, openSmallTowel, runJob } from '../e2e/small-towel.ts';
import { type BarePage, openBarePage } from './bare-browser.ts';
import { markFrames, NO_PIXELS } from '../e2e/canvas-frames.ts';
import { print } from './report.ts';

const CHANGE_MS = 1000;
/** Changes of sequence in each phase. */
const CHANGES = 60;
const PHASES = ['warming up', 'playing', 'playing on', 'playing on', 'with the network watched'];
const ALLOCATORS = ['v8', 'blink_gc', 'partition_alloc', 'malloc'];

/** MB after a garbage collection, over the processes that draw. */
async function memoryDump(page: BarePage): Promise<Record<string, number>> {
  await page.toPage('HeapProfiler.collectGarbage');
  const { processInfo } = await page.toBrowser('SystemInfo.getProcessInfo');
  const drawing = processInfo
    .filter(({ type }) => /^(renderer|GPU)$/.test(type))
    .map(({ id }) => id);
  const events = [];
  page.events.on('Tracing.dataCollected', ({ value }) => events.push(...value));
  const traceConfig = {
    includedCategories: ['disabled-by-default-memory-infra'],
    excludedCategories: ['*'],
    memoryDumpConfig: { triggers: [] },
  };
  await page.toBrowser('Tracing.start', { traceConfig });
  await page.toBrowser('Tracing.requestMemoryDump', {
    deterministic: true,
    levelOfDetail: 'light',
  });
  await Promise.all([once(page.events, 'Tracing.tracingComplete'), page.toBrowser('Tracing.end')]);
  page.events.removeAllListeners('Tracing.dataCollected');

  const dumps = events.flatMap(({ pid, args }) => (drawing.includes(pid) && args?.dumps) || []);
  const total = (hexOf: (dump) => string | undefined) =>
    dumps.reduce((sum, dump) => sum + parseInt(hexOf(dump) ?? '0', 16) / 1e6, 0);
  return {
    private: total((dump) => dump.process_totals?.private_footprint_bytes),
    ...Object.fromEntries(
      ALLOCATORS.map((name) => [
        name,
        total((dump) => dump.allocators?.[name]?.attrs?.size?.value),
      ]),
    ),
  };
}

async function click(page: BarePage, text: string) {
  const button = `[...document.querySelectorAll('button')].find((one) => one.textContent.trim() === '${text}')`;
  while (!(await page.evaluate(`!!${button}`))) await sleep(200);
  await page.evaluate(`${button}.click()`);
}

/** It loads frames from the service, and rolls the model out afresh. */
function chooseNextSequence() {
  const choice = document.querySelector('select[aria-label=Sequence]') as HTMLSelectElement;
  choice.selectedIndex = (choice.selectedIndex + 1) % choice.length;
  choice.dispatchEvent(new Event('change'));
}

async function playAndReport(page: BarePage) {
  for (const button of ['Inspect', 'Error']) await click(page, button);
  await page.evaluate(`(${markFrames})()`);
  let before = await memoryDump(page);
  for (const phase of PHASES) {
    if (phase.includes('network')) await page.toPage('Network.enable');
    await page.evaluate('framesDrawn = 0');
    for (let change = 0; change < CHANGES; change++) {
      await page.evaluate(`(${chooseNextSequence})()`);
      await sleep(CHANGE_MS);
    }
    const after = await memoryDump(page);
    const growth = (name: string) => (after[name] - before[name]).toFixed(1);
    print({
      work: `The page, ${phase}: ${CHANGES} changes of sequence, ${await page.evaluate('framesDrawn')} frames`,
      measured: ALLOCATORS.map((name) => `${name} ${growth(name)}`).join(', '),
      baseline: `${before.private.toFixed(1)} MB of private memory`,
      result: `${growth('private')} MB more`,
    });
    before = after;
  }
}

export async function benchPageMemory() {
  await buildAll();
  const folder = mkdtempSync(path.join(tmpdir(), 'selvage-bench-'));
  const service = await forkBuiltService(folder);
  try {
    await openSmallTowel(service);
    await runJob(service, { kind: 'train', name: 'played', settings: BRIEF_TRAINING });
    const args = [...NO_PIXELS, '--window-size=1024,700'];
    await using page = await openBarePage(service.url, path.join(folder, 'profile'), args);
    await playAndReport(page);
  } finally {
    await service.stop();
    rmSync(folder, { recursive: true, maxRetries: 5 });
  }
}
