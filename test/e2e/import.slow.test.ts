import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { npyHeader } from '../../core/formats/npy.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { decodeTrack } from '../../core/service/api/binary.ts';
import { risingPc2 } from '../formats/rising-pc2.ts';
import { AuthorPage, type GivenFile, openTinySheet } from './author-page.ts';
import {
  gltfOf,
  objOf,
  offOf,
  plyOf,
  risingFrames,
  sheet,
  spreadsheetLog,
  stlOf,
  taggedSheet,
} from './import-files.ts';
import { useWalk } from './walk.ts';

describe('importing in the window', () => {
  const walk = useWalk();
  const author = new AuthorPage(walk);
  const inDialog = (label: string) =>
    walk.app.page.getByRole('dialog').getByLabel(label, { exact: true });

  function saved(...files: GivenFile[]): string[] {
    return files.map(({ name, bytes }) => {
      writeFileSync(path.join(walk.folder, name), bytes);
      return path.join(walk.folder, name);
    });
  }

  it('reads every kind of mesh', async () => {
    const { app } = walk;
    const mesh = sheet(3, 0.5);
    for (const [name, bytes, size] of [
      ['a.PLY', plyOf(mesh), '50 × 50 × 0 cm'],
      ['a.stl', stlOf(mesh), '50 × 50 × 0 cm'],
      ['a.off', offOf(mesh), '50 × 50 × 0 cm'],
      ['a.gltf', gltfOf(mesh), '50 × 0 × 50 cm'],
    ]) {
      await author.chooseFiles('Import a mesh…', [{ name, bytes }]);
      await app.sees('9 vertices, 8 triangles');
      await app.sees(size);
      await app.button('Cancel').click();
    }
  });

  it('offers to simplify a dense mesh that is dropped on it', async () => {
    const { app, service } = walk;
    await author.drop(saved({ name: 'dense.obj', bytes: objOf(sheet(72)) }), () =>
      app.sees('Drop a mesh to import it'),
    );
    await app.sees('5,184 vertices are slow');
    await author.expectAccessible();
    await app.button('Simplify to about 2,500').click();
    await inDialog('Simplify to').fill('200');
    await inDialog('Simplify to').press('Enter');
    await app.button('Import').click();
    await app.sees('Click a vertex to select');
    const { scene, mesh } = await service.project();
    expect(scene.mesh).toMatchObject({ path: 'dense.obj', simplify: 200 });
    expect(mesh.vertices).toBeLessThan(400);
    expect(mesh.area).toBeCloseTo(1, 2);
  });

  it('keeps the chosen pieces, and shows repairs and unheld pieces at their places', async () => {
    const { app } = walk;
    await author.drop(saved({ name: 'tagged.obj', bytes: objOf(taggedSheet()) }));
    await app.button('Largest only').click();
    await app.page.getByRole('checkbox', { name: 'Piece 1:' }).check();
    await app.sees('28 vertices');
    await author.expectAccessible();
    await app.button('Import').click();
    await author.stored(({ mesh }) => mesh).toMatchObject({ path: 'tagged.obj', pieces: [0, 1] });

    await app.page.getByRole('dialog').waitFor({ state: 'detached' });
    await app.button('removed 1 duplicate face').click();
    const ring = await author.center('[data-places] path >> nth=0');
    // The face is at a corner of the sheet, so the vertex nearest its ring is one of its own.
    await author.drag([ring]);
    await app.button('Add grasp').click();
    await author.stored(({ grasps }) => grasps[0]?.vertices[0]).toBeOneOf([0, 1, 6]);
    await app.sees('No grasp holds 1 piece');
    await author.expectAccessible();
    await app.button('Show where').click();
    await author.drag([await author.center('[data-places] path >> nth=0')]);
    await app.button('Add grasp').click();
    await author.stored(({ grasps }) => grasps[1]?.vertices).toEqual([25]);
    await app.button('Show where').waitFor({ state: 'detached' });
  });

  it('maps the columns of a dropped table, with a preview', async () => {
    const { app, service } = walk;
    await openTinySheet(service, { grasps: [{ name: 'hand', vertices: [0] }] });
    await app.outlineRow('hand').waitFor();
    await author.drop(saved({ name: 'trial.csv', bytes: spreadsheetLog() }));
    await inDialog('Use of column 0').selectOption({ label: 'Time' });
    await inDialog('Use of column 2').selectOption({ label: 'hand: X, Y, Z from here' });
    await app.sees(/rows are 40.0 apart/);
    expect(await app.button('Import').getAttribute('aria-disabled')).toBe('true');
    await inDialog('Time unit').selectOption({ label: 'Milliseconds' });
    await inDialog('File unit').selectOption({ label: 'Millimetres' });
    await inDialog('Relative').selectOption('true');
    await app.sees('61 frames, 1 s, from 26 rows');
    await inDialog('The paths of the grasps').waitFor();
    await author.expectAccessible();
    await app.button('Import').click();
    await app.outlineRow('trial-1').waitFor();
    const track = decodeTrack(await service.client.get('track', { sequence: 'trial-1' }));
    expect(posesAt(track, 60)[2]).toBeCloseTo(0.1125, 9);
  });

  it("imports another simulator's frames, and says what an unknown material means", async () => {
    const { app, service } = walk;
    const frames = risingFrames(sheet(5), 12);
    const centimetres = Float32Array.from(
      frames.flatMap((frame) => [...frame].map((value) => 100 * value)),
    );
    const bytes = Buffer.concat([npyHeader([12, 25, 3]), Buffer.from(centimetres.buffer)]);
    await author.chooseFiles('Import simulated frames…', [{ name: 'wind.npy', bytes }]);
    await app.sees(/its edges are 100 times as long/);
    await inDialog('File unit').selectOption({ label: 'Centimetres' });
    await inDialog('A frame of the file, on this cloth').waitFor();
    await app.sees('trains without the physics losses');
    await author.expectAccessible();
    await app.button('Import').click();
    await app.sees(/12 of 12 frames\s+imported/);
    expect((await service.project()).trainsWithPhysics).toBe(false);
    const last = new Float32Array(
      await service.client.get('frames', { sequence: 'wind-1', first: 11, count: 1 }),
    );
    expect([...last]).toEqual([...frames[11]].map((value) => expect.closeTo(value, 6)));
    await author.expectAccessible();
    await author.press('Control+z');
    await author.stored(({ sequences }) => sequences.length).toBe(1);

    const files = frames.map((positions, at) => ({
      name: `drape_${at}.obj`,
      bytes: objOf({ ...sheet(5), positions }),
    }));
    await author.drop(saved(...files));
    await inDialog("Made with this project's material").check();
    await app.button('Import').click();
    await app.outlineRow('drape-1').waitFor();
    const { sequences, trainsWithPhysics } = await service.project();
    expect([sequences[1].framesDone, trainsWithPhysics]).toEqual([12, true]);
  });

  it("follows a PC2 file's sample rate, and says so", async () => {
    const { app, service } = walk;
    await author.chooseFiles('Import simulated frames…', [
      { name: 'a.pc2', bytes: risingPc2(0.5, 5) },
    ]);
    await app.sees(/2 samples for each frame/);
    await app.page.screenshot({ path: 'test-results/sample-rate.png' });
    await app.button('Import').click();
    await app.outlineRow('a-1').waitFor();
    const last = await service.client.get('frames', { sequence: 'a-1', first: 2, count: 1 });
    expect(new Float32Array(last)[2]).toBe(4);
  });
});
