// Makes the pictures of docs/images by following docs/tutorials, and the app's icon. Given a
// trained project, it pictures each view of that instead, into test-results/tour.
// After `npm run build`: npx node test/e2e/screenshots.ts [PROJECT]
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { Browser } from 'playwright-core';
import { AppPage } from './app-page.ts';
import { launchBrowser } from './browser.ts';
import { type BuiltService, forkBuiltService } from './built-service.ts';
import { napkinObj } from './napkin.ts';
import { pictureFit } from './observed-towel.ts';
import { tour } from './tour.ts';

const UNHURRIED = { timeout: 30 * 60_000 };
const SETTLING_MS = 4000;
const SIDE = 16;
const inProject = (file: string): string => path.join(import.meta.dirname, '../..', file);

async function drawIcon(browser: Browser): Promise<void> {
  const page = await browser.newPage({ viewport: { width: 512, height: 512 } });
  const svg = readFileSync(inProject('resources/icons/icon.svg'), 'utf8');
  await page.setContent(`<body style="margin: 0">${svg}</body>`);
  await page.screenshot({ path: inProject('resources/icons/icon.png'), omitBackground: true });
  await page.close();
}

const picture = (name: string): string => inProject(`docs/images/${name}.png`);

async function holdTwoCorners(app: AppPage, service: BuiltService): Promise<void> {
  await app.sees('Click a vertex to select');
  const { mesh } = await service.project();
  for (const [name, x] of Object.entries({ left: 0, right: mesh.bounds.max[0] })) {
    const pixel = await app.pixelOf([x, 0, 0], mesh);
    await app.page.mouse.click(pixel.x, pixel.y);
    await app.button('Add grasp').click();
    await app.outlineRow('grasp-1').click();
    await app.type('Name', name);
  }
  await app.outlineRow('Cloth').click();
}

async function followMeshTutorial(app: AppPage, service: BuiltService): Promise<void> {
  const shoot = (name: string) => app.shoot(picture(name));
  // With this, Inspect opens paused.
  await app.page.emulateMedia({ reducedMotion: 'reduce' });

  await app.upload('Import a mesh…', 'napkin.obj', napkinObj(SIDE));
  await app.field('Up axis').selectOption('y');
  await app.sees('60 × 60 × 0 cm');
  await app.page.getByRole('dialog').screenshot({ path: picture('import') });
  await app.button('Import').click();
  await holdTwoCorners(app, service);
  await shoot('grasps');

  await app.button('Continue to Motion').click();
  await app.field('Properties').getByRole('button', { name: 'Add sequence' }).click();
  await app.choose('Kind', 'Random shake');
  await app.type('Length', '400');
  await app.button('Make a dataset…').click();
  await app.sees(/About .* on \d+ core/);
  await shoot('dataset');
  await app.button('Add and simulate').click();
  await app.button('Continue to Train').click(UNHURRIED);

  await app.button('Train model').click();
  await app.sees(/Model at step 3\d\d\d/, UNHURRIED.timeout);
  await shoot('train');
  await app.button('Continue to Inspect').click(UNHURRIED);

  await app.type('Frame', '250');
  await app.sees('RMS error at frame 250');
  await app.sees('This sequence');
  await app.button('Error').click();
  // Turn the camera to face the cloth.
  await app.dragBy(app.field('Viewport'), 40, -15);
  await shoot('inspect');

  await app.button('Live').click();
  await app.sees('Drag a handle');
  await app.page.waitForTimeout(SETTLING_MS);
  await shoot('live');

  await app.button('Continue to Export').click();
  await app.button('Export model').waitFor();
  await shoot('export');
  await app.download('Export model');
}

/** As far as its dataset. The rest is as in the mesh's tutorial. */
async function followLogTutorial(app: AppPage, service: BuiltService): Promise<void> {
  await service.client.post('createFromSheet', {});
  await holdTwoCorners(app, service);
  await app.button('Continue to Motion').click();

  const log = readFileSync(inProject('docs/tutorials/two-arms.csv'), 'utf8');
  await app.upload('Import motion (CSV)…', 'two-arms.csv', log);
  await app.sees('from 151 rows');
  await app.page.getByRole('dialog').screenshot({ path: picture('import-log') });
  await app.button('Import').click();
  await app.button('Make a dataset…').click();
  await app.sees(/About .* on \d+ core/);
  await app.shoot(picture('log-dataset'));
}

async function followMeasureTutorial(app: AppPage, service: BuiltService): Promise<void> {
  await service.client.post('createFromSheet', {});
  await app.button('Measure your fabric…').click();
  await app.field('Most like').selectOption('Towelling');
  await app.button('One strip').click();
  const readings = {
    ...{ Width: 50, Length: 90, Mass: 189, 'Warp overhang': 4.8, 'Weft overhang': 4.1 },
    ...{ 'Strip width': 5, 'Strip length': 30, 'Strip load': 1500, 'Strip loaded': 33.2 },
  };
  for (const [label, value] of Object.entries(readings)) await app.field(label).fill(`${value}`);
  await app.page.keyboard.press('Tab');
  await app.page.getByRole('dialog').screenshot({ path: picture('measure') });
  await app.button('Use this fabric').click();
  await app.button('Undo measure fabric').click();
}

const project = process.argv.at(2);
const folder = mkdtempSync(path.join(tmpdir(), 'selvage-pictures-'));
const service = await forkBuiltService(folder);
try {
  await using browser = await launchBrowser();
  if (project === undefined) {
    await drawIcon(browser);
    for (const follow of [followMeshTutorial, followLogTutorial, followMeasureTutorial]) {
      const app = await AppPage.open(browser, service.url, { height: 760, look: 'fabric' });
      await follow(app, service);
      await app.page.close();
      await service.client.post('closeProject', {});
    }
    await pictureFit(browser, service, picture('fit'));
  } else {
    await tour(browser, service, path.resolve(project), inProject('test-results/tour'));
  }
} finally {
  await service.stop();
  rmSync(folder, { recursive: true });
}
