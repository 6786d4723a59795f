// The built window in Chromium, with a 4,225-vertex cloth and a sequence of 2,400 frames.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { buildAll } from '../../build/steps.ts';
import { resolveSettings } from '../../core/learn/settings.ts';
import { trainModel } from '../../core/learn/training/train.ts';
import { Project } from '../../core/project/project.ts';
import { ResolvedScene } from '../../core/project/resolved-scene.ts';
import { totalSteps } from '../../core/project/run-store.ts';
import { AppPage } from '../e2e/app-page.ts';
import { launchBrowser } from '../e2e/browser.ts';
import { forkBuiltService } from '../e2e/built-service.ts';
import { markFrames, NO_PIXELS } from '../e2e/canvas-frames.ts';
import { figure, median, milliseconds, print } from './report.ts';
import { shakeFiles, shakeScene } from './shake.ts';
import { wavingSequences } from './waving.ts';

const SIDE = 65;
const FRAMES = 2400;
const CHUNK_FRAMES = 20;
const SEQUENCE_MEGABYTES = (FRAMES * SIDE * SIDE * 3 * Float32Array.BYTES_PER_ELEMENT) / 1e6;
const MOST_MILLISECONDS = 8;
const [WARM_UP_MS, MEASURED_MS] = [2000, 4000];
const SCRUB_STOPS = 12;
/** Callbacks, microtasks and garbage collection. */
const SCRIPT = /^(FunctionCall|RunMicrotasks|MinorGC|MajorGC)$/;
/** The browser's own tools count these as rendering, even where a script sets them off. */
const LAYOUT = /^(Layout|UpdateLayoutTree)$/;

/** Times are in µs: `dur` by the clock, and `tdur` on the processor. */
type TraceEvent = Record<'pid' | 'tid' | 'ts', number> & {
  name: string;
  dur?: number;
  tdur?: number;
};

/** A frame costs the same whatever it shows, so the frames are made up and the training brief. */
async function makeProject(file: string) {
  const sequences = [{ name: 'long', role: 'test', frames: FRAMES, motion: { kind: 'random' } }];
  const resolved = new ResolvedScene(shakeScene(SIDE, { sequences }), shakeFiles);
  const { cloth, rigHash } = resolved;
  const steps = { 'steps.embedding': 1, 'steps.dynamics': 1, 'steps.joint': 0 };
  const settings = resolveSettings('quick', steps);
  const training = wavingSequences(cloth, 1, 300);
  const model = await trainModel({ cloth, settings, threads: 2, sequences: training });

  Project.create(file, resolved, shakeFiles);
  await Project.use(file, ({ frames, runs }) => {
    const waves = wavingSequences(cloth, 1, FRAMES)[0].loadFrames();
    const size = cloth.mesh.positions.length;
    for (let firstFrame = 0; firstFrame < FRAMES; firstFrame += CHUNK_FRAMES) {
      const positions = waves.subarray(firstFrame * size, (firstFrame + CHUNK_FRAMES) * size);
      const chunk = { firstFrame, positions, residuals: new Float64Array(CHUNK_FRAMES) };
      frames.append('long', resolved.sequence('long').inputHash, chunk, cloth.tolerance);
    }
    const inputHash = resolved.trainingHash(settings);
    const run = runs.begin({ name: 'model', inputHash, rigHash, preset: 'quick', settings });
    runs.finish(run, totalSteps(settings), model);
  });
}

/** One thread's processor time in script, in ms, counting no event that lies within another. */
function scriptOf(events: TraceEvent[]) {
  let [microseconds, end] = [0, 0];
  for (const { name, ts, dur = 0, tdur = dur } of events) {
    if (ts < end && LAYOUT.test(name)) microseconds -= tdur;
    if (ts < end || !SCRIPT.test(name)) continue;
    microseconds += tdur;
    end = ts + dur;
  }
  return microseconds / 1000;
}

/** `time` is that of the page together with its workers, and `ownTime` that of its own thread. */
function perFrame(trace: TraceEvent[]) {
  const inOrder = trace.toSorted((a, b) => a.ts - b.ts);
  const stamps = inOrder.filter(({ name }) => name === 'TimeStamp');
  const [first, last] = [stamps[0], stamps[stamps.length - 1]];
  const threads = Map.groupBy(
    inOrder.filter(({ pid, ts }) => pid === first.pid && ts >= first.ts && ts <= last.ts),
    ({ tid }) => tid,
  );
  const frames = stamps.length - 1;
  const time = [...threads.values()].reduce((sum, events) => sum + scriptOf(events), 0) / frames;
  return { time, ownTime: scriptOf(threads.get(first.tid) ?? []) / frames, frames };
}

/**
 * Script time for each frame that the viewport draws, from the browser's trace. Its ScriptDuration
 * metric would leave out the microtasks in which Vue does its work.
 */
async function scriptTime(page: Page, meanwhile = () => page.waitForTimeout(MEASURED_MS)) {
  await page.waitForTimeout(WARM_UP_MS);
  const browser = page.context().browser() as Browser;
  await browser.startTracing(page, { categories: ['devtools.timeline', 'v8.execute'] });
  await meanwhile();
  const { traceEvents } = JSON.parse((await browser.stopTracing()).toString());
  return perFrame(traceEvents as TraceEvent[]);
}

function printFrame(work: string, { time, ownTime, frames }: ReturnType<typeof perFrame>) {
  print({
    work: `Window, 4,225 vertices: ${work}`,
    measured: `${milliseconds(time)} of script a frame, ${milliseconds(ownTime)} of it on the page's thread, over ${frames} frames`,
    result: milliseconds(time),
    target: `< ${MOST_MILLISECONDS} ms`,
    met: time < MOST_MILLISECONDS,
  });
}

async function scrub(app: AppPage) {
  const times: number[] = [];
  const track = await app.field('Playhead').boundingBox();
  if (!track) throw new Error('The playhead is not on the screen.');
  const { mouse } = app.page;
  await mouse.move(track.x, track.y + track.height / 2);
  await mouse.down();
  for (let stop = 1; stop <= SCRUB_STOPS; stop++) {
    const started = performance.now();
    await mouse.move(track.x + (track.width * stop) / SCRUB_STOPS, track.y + track.height / 2);
    const caption = `RMS error at frame ${await app.field('Frame').inputValue()}:`;
    await app.page.waitForFunction((text) => document.body.textContent.includes(text), caption);
    times.push(performance.now() - started);
  }
  await mouse.up();
  const megabytes = await app.page.evaluate(() =>
    (performance.getEntriesByType('resource') as PerformanceResourceTiming[])
      .filter(({ name }) => name.includes('/api/frames'))
      .reduce((sum, { decodedBodySize }) => sum + decodedBodySize / 1e6, 0),
  );
  print({
    work: `Window: scrubbing ${figure(FRAMES)} frames from end to end, in ${SCRUB_STOPS} stops`,
    measured: `${figure(megabytes)} MB loaded, ${milliseconds(median(times))} a stop`,
    baseline: `the whole sequence ${figure(SEQUENCE_MEGABYTES)} MB`,
    result: `${figure((100 * megabytes) / SEQUENCE_MEGABYTES)}%`,
    target: 'not whole',
    met: megabytes < SEQUENCE_MEGABYTES / 2,
  });
}

async function measure(app: AppPage) {
  const { page } = app;
  // With this, the step opens paused.
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await page.evaluate(markFrames);
  await app.goTo('Inspect');
  await app.sees('RMS error at frame 0');
  await scrub(app);

  await app.button('First frame').click();
  await app.button('Play').click();
  printFrame('playback, learned beside reference', await scriptTime(page));
  await app.button('Error').click();
  printFrame('the same, coloured by error', await scriptTime(page));

  await app.button('Live').click();
  const { x, y } = await app.centerOf(app.button('Move all grasps'));
  await page.mouse.move(x, y);
  await page.mouse.down();
  const circle = async () => {
    for (const start = performance.now(); performance.now() - start < MEASURED_MS;) {
      const angle = (performance.now() - start) / 400;
      await page.mouse.move(x + 40 * Math.sin(angle), y + 20 * (1 - Math.cos(angle)));
    }
  };
  printFrame('live mode, while dragging', await scriptTime(page, circle));
  if (app.faults.length > 0) throw new Error(app.faults[0]);
}

export async function benchWindow() {
  await buildAll();
  const folder = mkdtempSync(path.join(tmpdir(), 'selvage-bench-'));
  const service = await forkBuiltService(folder);
  try {
    const file = path.join(folder, 'long.selvage');
    await makeProject(file);
    await service.client.post('openProject', { path: file });
    await using browser = await launchBrowser(NO_PIXELS);
    await measure(await AppPage.open(browser, service.url, { look: 'fabric' }));
  } finally {
    await service.stop();
    rmSync(folder, { recursive: true });
  }
}
