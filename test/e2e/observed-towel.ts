// A towel whose "real" motion is simulated with one material, in a project that has another.
import type { Browser } from 'playwright-core';
import { Random } from '../../core/linalg/random.ts';
import { positionOf } from '../../core/linalg/vector3.ts';
import { parseScene } from '../../core/scene/schema.ts';
import { AppPage } from './app-page.ts';
import type { BuiltService } from './built-service.ts';
import { runJob } from './small-towel.ts';

export const TRUE_DRAG = 3;
const [NOISE, MISSING] = [0.002, 0.1];
const UNHURRIED = { timeout: 10 * 60_000 };

/** Every second frame, in millimetres. A marker is named `m` and its vertex, so it needs placing. */
function markerTable(frames: Float32Array, vertexCount: number, vertices: number[]): string {
  const random = new Random(1);
  const rows = [['time', ...vertices.flatMap((at) => [...'xyz'].map((axis) => `m${at}_${axis}`))]];
  for (let frame = 0; 3 * frame * vertexCount < frames.length; frame += 2) {
    const cells = vertices.flatMap((vertex) =>
      frame > 0 && random.uniform() < MISSING
        ? ['', '', '']
        : positionOf(frames, frame * vertexCount + vertex).map((part) =>
            (1000 * (part + NOISE * random.normal())).toFixed(1),
          ),
    );
    rows.push([(frame / 60).toFixed(4), ...cells]);
  }
  return rows.join('\n');
}

/** Opens the project, with observations on its test sequence. Returns the other one's table. */
export async function openObservedTowel(
  service: BuiltService,
  side: number,
  frames: number,
): Promise<string> {
  const { client } = service;
  const all = Array.from({ length: side * side }, (_, vertex) => vertex);
  const vertices = all.filter((at) => at >= side && at % 2 === 0 && (at % side) % 2 === 0);
  const scene = parseScene({
    mesh: { kind: 'sheet', resolution: side, size: 0.6 },
    material: { fabric: 'woven-cotton', drag: TRUE_DRAG },
    integrator: 'accurate',
    grasps: [
      { name: 'left', vertices: [0] },
      { name: 'right', vertices: [side - 1] },
    ],
    sequences: [1, 2].map((seed) => ({
      name: `shake-${seed}`,
      role: seed === 1 ? 'train' : 'test',
      frames,
      motion: { kind: 'random', seed },
    })),
  });
  await client.post('createFromSheet', { name: 'towel' });
  await client.post('replaceScene', { scene });
  await runJob(service, { kind: 'simulate' });
  const [train, test] = await Promise.all(
    scene.sequences.map(async ({ name }) => {
      const stored = await client.get('frames', { sequence: name, first: 0, count: frames });
      return markerTable(new Float32Array(stored), all.length, vertices);
    }),
  );
  const { path } = await client.upload('addFile', { fileName: 'take-2.csv' }, Buffer.from(test));
  const markers = Object.fromEntries(vertices.map((at) => [`m${at}`, at]));
  await client.post('replaceScene', {
    scene: parseScene({
      ...scene,
      material: { fabric: 'woven-cotton' },
      sequences: [
        scene.sequences[0],
        { ...scene.sequences[1], observations: { path, scale: 0.001, markers } },
      ],
    }),
  });
  return train;
}

/** Leaves the dialog open, with every marker on its vertex. */
export async function placeMarkers(app: AppPage, table: string): Promise<void> {
  await app.upload('Attach observations…', 'take-1.csv', table);
  await app.sees('no marker is on a vertex');
  await app.field('File unit').selectOption({ label: 'Millimetres' });
  await app.button('Match to the nearest vertices').click();
}

export async function pictureFit(
  browser: Browser,
  service: BuiltService,
  file: string,
): Promise<void> {
  const table = await openObservedTowel(service, 9, 80);
  const app = await AppPage.open(browser, service.url, {
    width: 1440,
    height: 900,
    theme: 'light',
    look: 'fabric',
  });
  await app.goTo('Motion');
  await placeMarkers(app, table);
  await app.button('Attach').click();
  await app.field('Properties').getByRole('button', { name: 'Motion', exact: true }).click();
  await app.button('Fit material').click();
  await app.field('What the fit found').waitFor(UNHURRIED);
  await app.button('Simulate').click();
  await app.button('Continue to Train').waitFor(UNHURRIED);
  await app.outlineRow('shake-2').click();
  await app.type('Frame', '40');
  await app.page.locator('[data-markers]').waitFor();
  await app.shoot(file);
  await app.page.close();
}
