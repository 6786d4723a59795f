// Draws the start page's pictures in the app's own viewport. It also leaves several frames of each
// example in test-results/examples, to be looked over, beside the projects that it goes on from.
// After `npm run build`: npx node test/e2e/example-pictures.ts [EXAMPLE...]
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { EXAMPLES, exampleScene } from '../../core/examples/examples.ts';
import { createFromScene } from '../../core/jobs/projects/create.ts';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { Project } from '../../core/project/project.ts';
import { AppPage } from './app-page.ts';
import { launchBrowser } from './browser.ts';
import { forkBuiltService } from './built-service.ts';
import { canvasShot } from './pixels.ts';

/** By how an example's name begins. The first that fits counts. */
const FRAMES = Object.entries({
  holes: 90,
  drape: 170,
  fold: 70,
  fling: 190,
  'paper-sheet': 90,
  'paper-ball': 45,
  'tshirt-hanger': 200,
  'tshirt-fold': 60,
  robot: 150,
});
const USUAL_FRAME = 200;
const MOST_FRAMES = 300;
const PICTURE = { width: 440, height: 300 };
/** Its viewport has the picture's shape. */
const WINDOW = { width: 1150, height: 638 };
const ROOT = path.join(import.meta.dirname, '../..');
const FOLDER = path.join(ROOT, 'test-results/examples');

/** With its first sequence alone, simulated. */
async function simulatedExample(name: string) {
  const file = path.join(FOLDER, `${name}.selvage`);
  const scene = exampleScene(name);
  const frames = Math.min(MOST_FRAMES, scene.sequences[0].frames);
  if (!existsSync(file))
    createFromScene(file, { ...scene, sequences: [{ ...scene.sequences[0], frames }] });
  await Project.use(file, (project) => simulate(project, undefined));
  return { file, frames };
}

async function asWebp(app: AppPage, png: Buffer): Promise<Buffer> {
  const address = await app.page.evaluate(
    async ([base64, size]) => {
      const options = {
        resizeWidth: size.width,
        resizeHeight: size.height,
        resizeQuality: 'high',
      } as const;
      const image = await createImageBitmap(new Blob([Uint8Array.fromBase64(base64)]), options);
      const canvas = Object.assign(document.createElement('canvas'), size);
      canvas.getContext('2d')?.drawImage(image, 0, 0);
      return canvas.toDataURL('image/webp', 0.85);
    },
    [png.toString('base64'), PICTURE] as const,
  );
  return Buffer.from(address.split(',')[1], 'base64');
}

async function picture(app: AppPage, name: string, frames: number): Promise<void> {
  await app.goTo('Motion');
  for (const [at, share] of [0, 0.3, 0.6, 1].entries()) {
    await app.type('Frame', String(Math.round(share * (frames - 1))));
    await app.drawn();
    await app.field('Viewport').screenshot({ path: path.join(FOLDER, `${name}-${at}.png`) });
  }
  await app.type(
    'Frame',
    String(FRAMES.find(([start]) => name.startsWith(start))?.[1] ?? USUAL_FRAME),
  );
  await app.drawn();
  await app.page.keyboard.press('Shift+F');
  // Smoothing would cut through layers that touch.
  const isSmoothed = !exampleScene(name).selfCollision;
  if (isSmoothed) await app.button('Smooth the mesh').click();
  for (const theme of ['dark', 'light']) {
    const png = await canvasShot(app, '.marker.closed :not(text)');
    writeFileSync(
      path.join(ROOT, `resources/examples/${name}-${theme}.webp`),
      await asWebp(app, png),
    );
    await app.button('Switch theme').click();
  }
  if (isSmoothed) await app.button('Smooth the mesh').click();
}

mkdirSync(FOLDER, { recursive: true });
const asked = process.argv.slice(2);
const service = await forkBuiltService(FOLDER);
try {
  await using browser = await launchBrowser();
  const app = await AppPage.open(browser, service.url, { ...WINDOW, look: 'fabric' });
  app.page.setDefaultTimeout(300_000);
  for (const name of asked.length > 0 ? asked : EXAMPLES.map((example) => example.name)) {
    const { file, frames } = await simulatedExample(name);
    await service.client.post('openProject', { path: file });
    await app.page.getByRole('heading', { name, exact: true }).waitFor();
    await picture(app, name, frames);
    console.log(`Drew ${name}.`);
  }
  if (app.faults.length > 0) throw new Error(app.faults[0]);
} finally {
  await service.stop();
}
