// Makes the README's animation: a trained project's first test sequence, as Inspect plays it.
// After `npm run build`: npx node test/e2e/animation.ts PROJECT [FIRST_FRAME LAST_FRAME]
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import gifenc from 'gifenc';
import { AppPage } from './app-page.ts';
import { launchBrowser } from './browser.ts';
import { forkBuiltService } from './built-service.ts';
import { canvasShot, decodePng } from './pixels.ts';

const FRAMES_APART = 4;
/** The last index means that a pixel stays as it was, which most do. */
const UNCHANGED = 255;
const FILE = path.join(import.meta.dirname, '../../docs/images/compare.gif');

type Picture = Awaited<ReturnType<typeof decodePng>>;

function encodeGif(pictures: Picture[], delay: number): Uint8Array {
  const [{ width, height }] = pictures;
  const sample = Buffer.concat(pictures.filter((_, at) => at % 8 === 0).map(({ data }) => data));
  const palette = gifenc.quantize(new Uint8Array(sample), UNCHANGED);
  const gif = gifenc.GIFEncoder();
  let last: Uint8Array | undefined;
  for (const { data } of pictures) {
    const indices: Uint8Array = gifenc.applyPalette(data, palette);
    const changes = indices.map((index, at) => (index === last?.[at] ? UNCHANGED : index));
    const first = last
      ? {}
      : { palette: Array.from({ length: 256 }, (_, at) => palette[at] ?? [0, 0, 0]) };
    gif.writeFrame(changes, width, height, {
      ...first,
      delay,
      dispose: 1,
      transparent: true,
      transparentIndex: UNCHANGED,
    });
    last = indices;
  }
  gif.finish();
  return gif.bytes();
}

const [project, first = '0', last = '200'] = process.argv.slice(2);
const folder = mkdtempSync(path.join(tmpdir(), 'selvage-animation-'));
const service = await forkBuiltService(folder);
try {
  const { scene } = await service.client.post('openProject', { path: path.resolve(project) });
  await using browser = await launchBrowser();
  const app = await AppPage.open(browser, service.url, {
    width: 1290,
    height: 608,
    look: 'fabric',
  });
  await app.page.emulateMedia({ reducedMotion: 'reduce' });
  await app.goTo('Inspect');
  await app.button('Smooth the mesh').click();
  const pictures: Picture[] = [];
  for (let frame = Number(first); frame <= Number(last); frame += FRAMES_APART) {
    await app.type('Frame', String(frame));
    await app.sees(`RMS error at frame ${frame}:`);
    pictures.push(await decodePng(app, await canvasShot(app, '.caption, .caption *, .marker *')));
  }
  writeFileSync(FILE, encodeGif(pictures, (1000 * FRAMES_APART) / scene.frameRate));
} finally {
  await service.stop();
  rmSync(folder, { recursive: true });
}
