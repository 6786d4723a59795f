import { globSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import {
  type ExportFormat,
  MODEL_FORMATS,
  SEQUENCE_FORMATS,
  TABLES,
} from '../../core/export/formats.ts';
import { javascriptSnippet, onnxSnippet, pythonSnippet } from '../../core/export/snippets.ts';
import { LearnedCloth } from '../../core/runtime/index.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { POSE_SIZE } from '../../core/scene/pose.ts';
import { decodeTrack } from '../../core/service/api/binary.ts';
import { accessibilityFaults } from './accessibility.ts';
import { expectedMapScores } from './map-scores.ts';
import { BRIEF_TRAINING, FRAMES, openSmallTowel, runJob, SIDE } from './small-towel.ts';
import { JOB_PATIENCE, PATIENCE, useWalk } from './walk.ts';

describe('inspecting a model in the window', () => {
  const walk = useWalk(async (service) => {
    await openSmallTowel(service);
    await runJob(service, { kind: 'train', name: 'first', settings: BRIEF_TRAINING });
  });
  const coverage = (color: 'reference' | 'learned' | 'green') =>
    expect.poll(async () => (await walk.app.clothCoverage())[color], PATIENCE);
  const loadModel = async () =>
    LearnedCloth.load(await walk.service.client.get('model', { run: 'first' }));

  /** The error that the window should show, worked out here from what is stored. */
  async function errorText(sequence: string, frame: number): Promise<string> {
    const { client } = walk.service;
    const [cloth, track] = [
      await loadModel(),
      decodeTrack(await client.get('track', { sequence })),
    ];
    for (let at = 1; at <= frame; at++) cloth.step(posesAt(track, at));
    const stored = await client.get('frames', { sequence, first: frame, count: 1 });
    const squares = new Float32Array(stored).map((value, at) => (value - cloth.positions[at]) ** 2);
    const rms = 1000 * Math.sqrt(squares.reduce((sum, each) => sum + each) / squares.length);
    return `RMS error at frame ${frame}: ${Number(rms.toPrecision(3))} mm`;
  }

  it('seeks where the error chart is clicked', async () => {
    const { app } = walk;
    await app.goTo('Inspect');
    await app.button('Pause').click();
    const plot = app.field('Error against time').locator('.u-over');
    await plot.click();
    const middle = Number(await app.field('Frame').inputValue());
    expect(Math.abs(middle - FRAMES / 2)).toBeLessThan(2);
    const error = await errorText('shake-4', middle);
    await app.sees(error);
    await app.page.mouse.move(0, 0);
    const readout = app
      .field('Error against time: legend')
      .locator('li', { hasText: 'This sequence' });
    await readout.getByText(error.split(' ')[5], { exact: true }).waitFor();

    await app.dragBy(plot, 400, 0);
    await app.sees(await errorText('shake-4', FRAMES - 1));
    await app.page.keyboard.press('ArrowLeft');
    await app.sees(await errorText('shake-4', FRAMES - 2));
    expect(await accessibilityFaults(app.page)).toEqual([]);
  });

  it('lays the reference over the learned cloth', async () => {
    const { app } = walk;
    const markers = app.field('Viewport').locator('.marker');
    // At rest the two coincide, so the see-through one hardly shows.
    await app.page.keyboard.press('Home');
    await app.sees('RMS error at frame 0');
    const beside = await app.clothCoverage();
    expect(await markers.count()).toBe(4);
    await app.button('Over').click();
    await expect.poll(() => markers.count()).toBe(2);
    await coverage('reference').toBeLessThan(beside.reference / 2);
    await app.page.keyboard.press('o');
    await expect.poll(() => markers.count()).toBe(4);
  });

  it('colours by error, strain and leftover force, on a scale that can be set', async () => {
    const { app } = walk;
    const legend = () => expect.poll(() => app.field('Colour scale').textContent());
    await app.type('Frame', '60');
    await app.button('Error').click();
    await legend().toContain('Distance from the reference, mm');
    await coverage('green').toBeGreaterThan(0.003);
    await app.type('Scale top', '100000');
    await legend().toContain('≥ 100000');
    await coverage('green').toBeLessThan(0.001);

    for (const title of ['Strain, %', 'Leftover force, N']) {
      await app.page.keyboard.press('c');
      await legend().toContain(title);
      await coverage('green').toBeGreaterThan(0.001);
    }
    expect(await accessibilityFaults(app.page)).toEqual([]);
  });

  it('saves a screenshot and a video of the viewport', async () => {
    const { app } = walk;
    const picture = await app.download('Save screenshot');
    expect(picture.name).toBe('towel.png');
    expect((await app.coverageOf(picture.bytes)).green).toBeGreaterThan(0.001);

    await app.button('Fabric').click();
    await app.button('Record video').click();
    for (let frame = 0; frame < 4; frame++) {
      await app.type('Frame', String(30 * frame));
      await app.sees(`RMS error at frame ${30 * frame}`);
      await coverage('learned').toBeGreaterThan(0.001);
    }
    const video = await app.download('Stop the video');
    expect(video.name).toMatch(/^towel\.(webm|mp4)$/);
    const { duration, lastFrame } = await app.playVideo(video.bytes);
    expect(duration).toBeGreaterThan(0);
    expect((await app.coverageOf(lastFrame)).learned).toBeGreaterThan(0.005);
  });

  it('records a live drag as a sequence', async () => {
    const { app, service } = walk;
    await app.button('Live').click();
    await app.button('Move all grasps').waitFor();
    await app.page.keyboard.press('r');
    await app.dragBy(app.button('Move all grasps'), 0, -40);
    await app.sees(/Recording: [2-9]/);
    await app.button('Stop and save').click();
    await app.sees('Saved as live-1');

    const { scene, runs } = await service.project();
    expect(scene.sequences.at(-1)).toMatchObject({ name: 'live-1', role: 'test' });
    expect(runs[0].outOfDate).toBe(false);
    const track = decodeTrack(await service.client.get('track', { sequence: 'live-1' }));
    const last = posesAt(track, track.frameCount - 1);
    expect(last[2]).toBeGreaterThan(0.05);
    expect(last[POSE_SIZE + 2]).toBeCloseTo(last[2], 5);
    expect(last[POSE_SIZE] - last[0]).toBeCloseTo(1, 5);
  });

  it('warns when a grasp is pulled beyond what the model has seen', async () => {
    const { app } = walk;
    await app.dragBy(app.button('Move right'), 150, 0);
    await app.sees(/the grasps' .*arrangement.* beyond what the model was trained on/);
    expect(await accessibilityFaults(app.page)).toEqual([]);
    // So brief a training soon earns a new warning, about the cloth's shape, even at rest.
    const warning = await app.page.getByText('Do not trust').elementHandle();
    await app.button('Back to rest').click();
    await warning?.waitForElementState('hidden');
    expect(await app.page.getByText("Do not trust this shape: the grasps'").count()).toBe(0);

    await app.button('Simulate it and compare').click();
    await app.sees(/RMS error at frame [1-9]/, JOB_PATIENCE);
    await app.button('Pause').click();
    await expect
      .poll(async () => (await walk.service.project()).sequences.at(-1)?.status, PATIENCE)
      .toBe('done');
    await app.type('Frame', '100');
    await app.sees(await errorText('live-1', 100));
  });

  it('poses the cloth by any vertex', async () => {
    const { app } = walk;
    const handles = app.button(/^Move vertex/);
    const energy = async (): Promise<number> => {
      await app.field('Energy').filter({ hasText: /J\s*$/ }).waitFor();
      return parseFloat((await app.field('Energy').textContent()) ?? '');
    };
    await app.button('Pose').click();
    const hanging = await energy();
    expect(hanging).toBeLessThan(0);

    const [left, right] = await Promise.all([0, 1].map((at) => app.centerOf(handles.nth(at))));
    await app.page.mouse.click((left.x + right.x) / 2, (left.y + right.y) / 2 + 120);
    await expect.poll(() => handles.count()).toBe(3);
    const height = async () => Number(await app.field('Position Z').inputValue());
    const before = await height();
    await app.dragBy(handles.last(), 0, -50);
    expect(await height()).toBeGreaterThan(before + 0.05);
    expect(await energy()).toBeGreaterThan(hanging);

    await app.button('As a command').click();
    await app.sees(new RegExp(`--gravity[^]*--hold ${SIDE - 1}=1,0,0[^]*,${await height()}`));
    expect(await accessibilityFaults(app.page)).toEqual([]);
    await app.button('Off').click();
    await expect.poll(energy).toBeGreaterThanOrEqual(0);
    await app.page.keyboard.press('Delete');
    await expect.poll(() => handles.count()).toBe(2);
  });

  it('says why there is no map, and draws it again after a failure', async () => {
    const { app, service } = walk;
    const { scene } = await service.project();
    await service.client.post('replaceScene', { scene: { ...scene, tolerance: 0.02 } });
    await app.page.keyboard.press('Shift+M');
    await app.sees('Simulate a sequence in Motion, to have frames to map.');

    const frames = /api\/frames\?sequence=shake-2/;
    await app.page.context().route(frames, (route) => route.abort());
    await service.client.post('replaceScene', { scene });
    await app.page.getByRole('alert').getByText('The map failed.').waitFor();
    await app.page.context().unroute(frames);
    expect(app.faults.splice(0).filter((fault) => !fault.includes('ERR_FAILED'))).toEqual([]);
    await app.button('Draw the map again').click();
    await app.sees(/The map has 600 of/, JOB_PATIENCE);
  });

  it('scores the map, and shows the shape of a point that is clicked or keyed to', async () => {
    const { app, service } = walk;
    const { whole, atCutoff } = await expectedMapScores(service, 'first', 600);
    expect(await app.field('Retrieval of direction').locator('tbody td').allTextContents()).toEqual(
      [atCutoff.ndcg, atCutoff.chance, whole.ndcg, whole.chance].map((each) => each.toFixed(3)),
    );

    const plot = app.page.getByRole('application', { name: 'Latent map' });
    const ring = () => app.centerOf(plot.locator('.chosen'));
    /** The point that the dock names, once the viewport shows it. */
    async function shown() {
      const [sequence, frame] = (await app.field('Chosen point').innerText()).split(/, frame |:/);
      await app.sees(`RMS error at frame ${frame} of ${sequence}:`);
      return { sequence, frame: Number(frame) };
    }
    const [first, firstPlace] = [await shown(), await ring()];
    await coverage('learned').toBeGreaterThan(0.001);
    await app.page.keyboard.press(']');
    expect(await shown()).not.toEqual(first);
    await app.page.keyboard.press('[');
    expect(await shown()).toEqual(first);

    const isLeft = firstPlace.x < (await app.centerOf(plot)).x;
    for (let step = 0; step < 4; step++) await plot.press(isLeft ? 'ArrowRight' : 'ArrowLeft');
    expect((await ring()).x > firstPlace.x).toBe(isLeft);
    expect(await shown()).not.toEqual(first);
    await app.page.mouse.click(firstPlace.x, firstPlace.y);
    expect(await shown()).toEqual(first);
    expect(await accessibilityFaults(app.page)).toEqual([]);

    await app.page.emulateMedia({ reducedMotion: 'reduce' });
    await app.button('Compare').click();
    await app.sees(await errorText(first.sequence, first.frame));
    await app.choose('Sequence', 'live-1 (test)');
  });

  it('keeps DruidJS, which is under the LGPL, in its own file and in no other', () => {
    const hasDruid = (text: string) => text.includes('tsne_step_f64');
    const scripts = globSync('dist/{renderer,core}/**/*.js').map((file) =>
      readFileSync(file, 'utf8'),
    );
    expect(scripts.filter(hasDruid).length).toBe(1);
    const published = readFileSync('node_modules/@saehrimnir/druidjs/dist/druid.js', 'utf8');
    expect(scripts.includes(published)).toBe(true);
  });

  it('exports every format as the service writes it', async () => {
    const { app, service } = walk;
    const { client } = service;
    const exported = async (format: ExportFormat, button: string, expected: Promise<File>) => {
      await app.page.getByRole('radio', { name: format.name }).click();
      const [{ name, bytes }, file] = [await app.download(button), await expected];
      expect([name, bytes.length]).toEqual([file.name, file.size]);
      // An archive holds the time at which it was made.
      if (/\.(zip|npz)$/.test(name)) return;
      expect(bytes.equals(Buffer.from(await file.arrayBuffer())), name).toBe(true);
    };
    const [run, sequence] = ['first', 'live-1'];

    await app.button('Continue to Export').click();
    expect(await app.field('Python code').textContent()).toBe(pythonSnippet(run));
    expect(await app.field('JavaScript code').textContent()).toBe(javascriptSnippet(run));
    expect(await accessibilityFaults(app.page)).toEqual([]);
    for (const each of MODEL_FORMATS) {
      await exported(each, 'Export model', client.file('model', { run, format: each.id }));
      if (each.id === 'onnx')
        expect(await app.field('Python code').textContent()).toBe(onnxSnippet(run));
    }
    await app.button('Tables').click();
    for (const each of TABLES) {
      await exported(each, 'Export table', client.file('runTable', { run, table: each.id }));
    }
    await app.button('Frames').click();
    for (const each of SEQUENCE_FORMATS) {
      const expected = client.file('sequenceFile', { sequence, format: each.id });
      await exported(each, 'Export frames', expected);
    }
    await app.page.getByText('cloth_eval.py holds HANDLE nodes still').waitFor();
    await app.page.screenshot({ path: 'test-results/export-warnings.png' });
    await app.button('Learned').click();
    await app.button('All, as a .zip').click();
    const dataset = client.file('datasetFile', { run, format: 'npy' });
    await exported(SEQUENCE_FORMATS[0], 'Export frames', dataset);
    await app.button('Switch theme').click();
    expect(await accessibilityFaults(app.page)).toEqual([]);
  });
});
