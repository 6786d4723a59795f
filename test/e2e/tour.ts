// Pictures of each view of a trained project, at two sizes and in both themes, to be looked over.
import type { Browser } from 'playwright-core';
import { AppPage } from './app-page.ts';

const SIZES = [
  { width: 1280, height: 720 },
  { width: 1920, height: 1080 },
];

/** Each goes on from the one before it. */
const VIEWS: Record<string, (app: AppPage) => Promise<unknown>> = {
  cloth: (app) => app.goTo('Cloth'),
  motion: (app) => app.goTo('Motion'),
  async train(app) {
    await app.goTo('Train');
    await app.sees('RMS error at frame');
  },
  async losses(app) {
    await app.button('Losses').click();
    await app.sees('held out');
  },
  async runs(app) {
    await app.button('Compare runs').click();
    await app.button(/^Jobs/).click();
  },
  async inspect(app) {
    await app.page.keyboard.press('Escape');
    await app.goTo('Inspect');
    await app.type('Frame', '120');
    await app.sees('RMS error at frame 120');
    await app.button('Force').click();
  },
  async overlay(app) {
    await app.button('Error').click();
    await app.button('Over').click();
  },
  async live(app) {
    await app.button('Live').click();
    await app.dragBy(app.button(/^Move /).last(), 60, -40);
    await app.sees('Do not trust');
  },
  async pose(app) {
    await app.button('Pose').click();
    await app.button('Strain').click();
    await app.dragBy(app.button(/^Move vertex/).last(), -60, -40);
    await app.button('As a command').click();
    await app.field('Energy').filter({ hasText: /J\s*$/ }).waitFor();
  },
  async plan(app) {
    await app.button('Plan').click();
    await app.sees(/if no grasp moves/);
  },
  async map(app) {
    await app.button('Map').click();
    await app.sees('RMS error at frame', 120_000);
  },
  export: (app) => app.goTo('Export'),
  frames: (app) => app.button('Frames').click(),
  palette: (app) => app.page.keyboard.press('Control+k'),
};

export async function tour(browser: Browser, url: string, folder: string): Promise<void> {
  for (const size of SIZES) {
    for (const theme of ['dark', 'light'] as const) {
      const app = await AppPage.open(browser, url, { ...size, theme });
      await app.page.emulateMedia({ reducedMotion: 'reduce' });
      for (const [name, show] of Object.entries(VIEWS)) {
        await show(app);
        await app.shoot(`${folder}/${name}-${size.width}-${theme}.png`);
      }
      await app.page.close();
      if (app.faults.length > 0) throw new Error(app.faults[0]);
    }
  }
}
