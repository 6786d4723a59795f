// Makes the pictures of docs/images by walking through the first example, and the app's icon.
// After `npm run build`: npx node test/e2e/screenshots.ts
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { Browser } from 'playwright-core';
import { EXAMPLES } from '../../core/scene/examples.ts';
import { AppPage } from './app-page.ts';
import { launchBrowser } from './browser.ts';
import { forkBuiltService } from './built-service.ts';

const TRAINING_TIMEOUT_MS = 30 * 60_000;
const inProject = (file: string): string => path.join(import.meta.dirname, '../..', file);

async function drawIcon(browser: Browser): Promise<void> {
  const page = await browser.newPage({ viewport: { width: 512, height: 512 } });
  const svg = readFileSync(inProject('resources/icons/icon.svg'), 'utf8');
  await page.setContent(`<body style="margin: 0">${svg}</body>`);
  await page.screenshot({ path: inProject('resources/icons/icon.png'), omitBackground: true });
  await page.close();
}

async function walkThrough(app: AppPage): Promise<void> {
  const shoot = async (name: string): Promise<void> => {
    await app.page.mouse.move(0, 0);
    await app.page.screenshot({ path: inProject(`docs/images/${name}.png`) });
  };
  const started = performance.now();
  await app.button(new RegExp(`^${EXAMPLES[0].title}`)).click();
  await app.goTo('Train');
  await app.button('Train model').click();
  await app.button('Continue to Inspect').click({ timeout: TRAINING_TIMEOUT_MS });
  await app.sees('RMS error at frame');
  const seconds = Math.round((performance.now() - started) / 1000);
  console.log(`From the start page to a playing model: ${seconds} s`);

  await app.button('Pause').click();
  await app.type('Frame', '250');
  await app.sees('RMS error at frame 250');
  // Turn the camera to face the cloth.
  await app.dragBy(app.field('Viewport'), 85, -12);
  await shoot('inspect');
  await app.goTo('Train');
  await app.sees('held out');
  await shoot('train');
}

const folder = mkdtempSync(path.join(tmpdir(), 'selvage-pictures-'));
const service = await forkBuiltService(folder);
try {
  await using browser = await launchBrowser();
  await drawIcon(browser);
  await walkThrough(await AppPage.open(browser, service.url, { width: 1440, height: 860 }));
} finally {
  await service.stop();
  rmSync(folder, { recursive: true });
}
