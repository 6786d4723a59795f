import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { Browser } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import { AppPage, type WindowOptions } from './app-page.ts';
import { findChromium, launchBrowser, NO_BROWSER } from './browser.ts';
import { type BuiltService, forkBuiltService } from './built-service.ts';

export const PATIENCE = { timeout: 30_000 };
export const JOB_PATIENCE = 110_000;

export interface Walk {
  readonly app: AppPage;
  /** A test that restarts the service puts the new one here. */
  service: BuiltService;
  readonly folder: string;
}

/**
 * One browser and service for a suite whose tests each go on from where the last one stopped.
 * Each must end with no console error and no alert, and leaves a picture in test-results/.
 */
export function useWalk(
  prepare?: (service: BuiltService) => Promise<void>,
  options?: WindowOptions,
): Walk {
  const lacksBrowser = findChromium() === undefined && !process.env.CI;
  const walk = {} as { -readonly [Key in keyof Walk]: Walk[Key] };
  let browser: Browser | undefined;
  let hasFailed = false;

  beforeAll(async () => {
    if (lacksBrowser) return;
    walk.folder = mkdtempSync(path.join(tmpdir(), 'selvage-e2e-'));
    walk.service = await forkBuiltService(walk.folder);
    await prepare?.(walk.service);
    browser = await launchBrowser();
    walk.app = await AppPage.open(browser, walk.service.url, options);
  });

  beforeEach(({ skip }) => {
    skip(lacksBrowser, NO_BROWSER);
    skip(hasFailed, 'An earlier step failed.');
  });

  afterEach(async ({ task }) => {
    if (lacksBrowser || hasFailed) return;
    const { page, faults } = walk.app;
    hasFailed = task.result?.state === 'fail';
    await page.screenshot({ path: `test-results/${task.name.replace(/\W+/g, '-')}.png` });
    expect(faults.splice(0)).toEqual([]);
    expect(await page.getByRole('alert').allTextContents()).toEqual([]);
  });

  afterAll(async () => {
    await browser?.close();
    await walk.service?.stop();
    if (walk.folder) rmSync(walk.folder, { recursive: true });
  });

  return walk;
}
