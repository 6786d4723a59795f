// Pictures of each view and dialog of the Towel example with a trained model, to be looked over.
import type { Browser } from 'playwright-core';
import { encodeNpy } from '../../core/formats/npy.ts';
import { AppPage } from './app-page.ts';
import type { BuiltService } from './built-service.ts';
import { napkinObj, robotLog } from './napkin.ts';

const WINDOWS = [
  { width: 1024, height: 700, theme: 'dark' },
  { width: 1440, height: 900, theme: 'light' },
] as const;

type View = (app: AppPage, service: BuiltService) => Promise<unknown>;

/** Closes the dialog before it, and waits for its own. */
const dialog =
  (open: View): View =>
  async (app, service) => {
    await app.page.keyboard.press('Escape');
    await app.page.getByRole('dialog').waitFor({ state: 'detached' });
    await open(app, service);
    await app.page.getByRole('dialog').waitFor();
  };

async function fromFileMenu(
  app: AppPage,
  item: string,
  name: string,
  contents: string | Uint8Array,
) {
  await app.page.getByRole('menuitem', { name: 'File' }).click();
  const chooser = app.page.waitForEvent('filechooser');
  await app.page.getByRole('menuitem', { name: item }).click();
  await (await chooser).setFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(contents) });
}

/** Each goes on from the one before it. */
const VIEWS: Record<string, View> = {
  cloth: (app) => app.goTo('Cloth'),
  measure: dialog((app) => app.button('Measure your fabric…').click()),
  history: dialog(async (app) => {
    await app.choose('Fabric', 'Silk');
    await app.button('Undo change material').click();
    await app.button('History…').click();
  }),
  open: dialog((app) => app.page.keyboard.press('Control+o')),
  mesh: dialog((app) => fromFileMenu(app, 'Import a mesh', 'napkin.obj', napkinObj())),
  async motion(app) {
    await app.page.keyboard.press('Escape');
    await app.goTo('Motion');
    await app.type('Frame', '60');
  },
  dataset: dialog((app) => app.button('Make a dataset…').click()),
  table: dialog((app) => fromFileMenu(app, 'Import motion', 'log.csv', robotLog())),
  recording: dialog(async (app, service) => {
    const { sequences, mesh } = await service.project();
    const frames = await service.client.get('frames', {
      sequence: sequences[0].name,
      first: 0,
      count: 30,
    });
    const file = encodeNpy(new Float32Array(frames), [30, mesh.vertices, 3]);
    await fromFileMenu(app, 'Import simulated frames', 'frames.npy', file);
  }),
  markers: dialog((app) =>
    app.upload('Attach observations…', 'seen.csv', 'time,v8_x,v8_y,v8_z\n0,0.3,0,0\n1,0.3,0.1,0.1'),
  ),
  crumpled: dialog(async (app) => {
    await app.page.getByRole('menuitem', { name: 'Edit' }).click();
    await app.page.getByRole('menuitem', { name: 'Make crumpled starts' }).click();
  }),
  async train(app) {
    await app.page.keyboard.press('Escape');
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
  poses: (app) => app.button('Poses').click(),
  palette: (app) => app.page.keyboard.press('Control+k'),
  async start(app, { client }) {
    await app.page.keyboard.press('Escape');
    await client.post('closeProject', {});
    await app.button('New square sheet').waitFor();
  },
};

export async function tour(
  browser: Browser,
  service: BuiltService,
  project: string,
  folder: string,
): Promise<void> {
  for (const options of WINDOWS) {
    await service.client.post('openProject', { path: project });
    const app = await AppPage.open(browser, service.url, { ...options, look: 'fabric' });
    await app.page.emulateMedia({ reducedMotion: 'reduce' });
    for (const [name, show] of Object.entries(VIEWS)) {
      await show(app, service);
      await app.shoot(`${folder}/${name}-${options.theme}.png`);
    }
    await app.page.close();
    if (app.faults.length > 0) throw new Error(app.faults[0]);
  }
}
