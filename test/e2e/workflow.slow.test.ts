// One user's walk through the built app. Each test goes on from where the last one stopped.
import { beforeEach, describe, expect, it } from 'vitest';
import { LearnedCloth } from '../../core/runtime/index.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import type { Scene } from '../../core/scene/schema.ts';
import { decodeTrack } from '../../core/service/api/binary.ts';
import type { AppPage } from './app-page.ts';
import { type BuiltService, forkBuiltService } from './built-service.ts';
import { napkinObj, robotLog, SIDE } from './napkin.ts';
import { JOB_PATIENCE, PATIENCE, useWalk } from './walk.ts';

const MARKUP_NAME = '<b>left</b>';
const SHAKE_FRAMES = 150;

let service: BuiltService;
let app: AppPage;

const scene = async (): Promise<Scene> => (await service.project()).scene;
const stored = <Value>(read: (scene: Scene) => Value) =>
  expect.poll(async () => read(await scene()), PATIENCE);
const statuses = () =>
  expect.poll(async () => (await service.project()).sequences.map((each) => each.status), PATIENCE);
const firstKeys = ({ sequences: [{ motion }] }: Scene) => ('keys' in motion ? motion.keys : []);

function npyValues(bytes: Buffer): Float32Array {
  return new Float32Array(Uint8Array.from(bytes.subarray(10 + bytes.readUInt16LE(8))).buffer);
}

describe('the workflow in the window', () => {
  const walk = useWalk();
  beforeEach(() => void ({ app, service } = walk));

  it('explains a broken mesh', async () => {
    await app.upload('Import a mesh…', 'torn.obj', 'v 0 0 0\nv 1 0 0\nf 1 2 9\n');
    await app.sees(/torn\.obj: line 3/);
    await app.button('Dismiss').click();
    expect(await service.client.get('project', {})).toBeNull();
    // The browser logs every refused request.
    expect(app.faults.splice(0)).toEqual([expect.stringMatching(/status of 4\d\d/)]);
  });

  it('imports a mesh at its real size', async () => {
    await app.upload('Import a mesh…', 'napkin.obj', napkinObj());
    await app.sees('removed 1 unused vertex');
    await app.field('Up axis').selectOption('y');
    await app.sees('60 × 60 × 0 cm');
    await app.button('Import').click();
    await app.sees('Click a vertex to select');
    expect((await scene()).mesh).toMatchObject({ kind: 'file', scale: 0.01, up: 'y' });
    await expect
      .poll(async () => (await app.clothCoverage()).reference, PATIENCE)
      .toBeGreaterThan(0.1);
  });

  it('grasps clicked vertices, with undo and redo', async () => {
    const { mesh } = await service.project();
    const { mouse, keyboard } = app.page;
    const click = async (x: number): Promise<void> => {
      const pixel = await app.pixelOf([x, 0, 0], mesh);
      await mouse.click(pixel.x, pixel.y);
      await app.saved();
    };
    const held = () => stored(({ grasps }) => grasps.map(({ vertices }) => vertices));

    await click(0);
    await app.button('Add grasp').click();
    await app.type('Name', MARKUP_NAME);
    await click(0.6);
    await app.button('Add grasp').click();
    await app.outlineRow('grasp-1').waitFor();
    await app.type('Name', 'right');
    // The file's unused first vertex is counted in the scene.
    await held().toEqual([[1], [SIDE]]);

    await click(0.5);
    await app.button('Add to right').click();
    await held().toEqual([[1], [SIDE, SIDE - 1]]);
    await keyboard.press('Control+z');
    await held().toEqual([[1], [SIDE]]);
    await app.button('Redo change grasp').click();
    await held().toEqual([[1], [SIDE, SIDE - 1]]);
    await app.button('Undo change grasp').click();
    await held().toEqual([[1], [SIDE]]);

    expect(await app.outlineRow(MARKUP_NAME).count()).toBe(1);
    expect(await app.page.locator('b').count()).toBe(0);
  });

  it('edits the material and places a sphere', async () => {
    await app.choose('Fabric', 'Wool (old)');
    await app.button('Stiffness').click();
    await app.type('Stretch', '-5');
    await app.sees('Enter more than 0.');
    expect((await scene()).material).toEqual({ fabric: 'wool' });
    await app.choose('Model', 'Mass-spring');
    await app.type('Stretch', '300');
    await stored(({ material }) => material).toMatchObject({ model: 'mass-spring', stretch: 300 });

    await app.button('Add sphere').click();
    await app.type('Radius', '0.08');
    const [{ center }] = (await scene()).obstacles;
    await app.dragBy(app.page.locator('[data-gizmo=z]'), 0, 60);
    await stored(({ obstacles }) => obstacles[0].center[2]).toBeLessThan(center[2] - 0.03);
    expect((await scene()).obstacles[0].center.slice(0, 2)).toEqual(center.slice(0, 2));
  });

  it('sets keys by the gizmo and by numbers', async () => {
    await app.button('Continue to Motion').click();
    expect(await app.button('Simulate').getAttribute('aria-disabled')).toBe('true');
    await app.field('Properties').getByRole('button', { name: 'Add sequence' }).click();
    await app.type('Length', '120');
    await app.dragBy(app.page.locator('[data-gizmo=z]'), 0, -40);
    await stored((each) => firstKeys(each).map(({ time }) => time)).toEqual([1, 1]);
    const [x, y, lift] = firstKeys(await scene())[0].offset;
    expect([x, y, lift > 0.03]).toEqual([0, 0, true]);

    await app.outlineRow('right').click();
    await app.type('Frame', '100');
    await app.type('Offset X', '-0.1');
    const lastKey = () => stored((each) => firstKeys(each).at(-1));
    await lastKey().toMatchObject({ grasp: 'right', time: 100 / 60, offset: [-0.1, 0, lift] });
    await app.dragBy(app.button('Key of right at frame 100'), 50, 0);
    await stored((each) => firstKeys(each).at(-1)?.time).toBeGreaterThan(105 / 60);
  });

  it('imports a robot log, and adds generated motions', async () => {
    await app.upload('Import motion (CSV)…', 'robot.csv', robotLog());
    const dialog = app.page.getByRole('dialog');
    expect(await app.button('Import').getAttribute('aria-disabled')).toBe('true');
    for (const grasp of [MARKUP_NAME, 'right']) {
      await dialog.getByLabel(grasp, { exact: true }).fill('x, y, z');
      await app.page.keyboard.press('Enter');
    }
    await dialog.getByLabel('Relative').selectOption('true');
    await app.button('Import').click();
    await stored(({ sequences }) => sequences[1]).toMatchObject({ name: 'robot-1', frames: 91 });

    await app.button('Add sequence').click();
    await app.outlineRow('motion-2').waitFor();
    await app.choose('Kind', 'Back and forth');
    await app.type('Period', '1.5');
    await stored(({ sequences }) => sequences[2].motion).toMatchObject({ period: 1.5 });
    await app.choose('Kind', 'Random shake');
    await app.type('Length', String(SHAKE_FRAMES));
    await app.button('Duplicate sequence').click();
    await app.outlineRow('motion-3').waitFor();
    await app.choose('Role', 'Test: score on it');
    await stored(({ sequences }) => sequences.slice(2)).toMatchObject([
      { role: 'train', motion: { kind: 'random', seed: 1 } },
      { role: 'test', motion: { kind: 'random', seed: 2 } },
    ]);
  });

  it('shows frames as they arrive, and cancels', async () => {
    await app.type('Length', '100000');
    await app.button('Simulate').click();
    await app.sees(/[1-9]\d* of 100000 frames\s+simulated/, JOB_PATIENCE);
    await app.button('Cancel').click();
    await app.button('Simulate').waitFor();
    expect((await service.project()).sequences[3].status).toBe('partial');
    await app.outlineRow('motion-3').click();
    await app.type('Length', String(SHAKE_FRAMES));
  });

  it('simulates, plays and scrubs', async () => {
    await app.button('Simulate').click();
    await app.button('Continue to Train').waitFor({ timeout: JOB_PATIENCE });
    await statuses().toEqual(['done', 'done', 'done', 'done']);

    await app.outlineRow('motion-2').click();
    await app.button('Play').click();
    await expect.poll(() => app.field('Frame').inputValue(), PATIENCE).not.toBe('0');
    await app.page.locator('[data-timeline]').click();
    expect(Math.abs(Number(await app.field('Frame').inputValue()) - 75)).toBeLessThan(2);
  });

  it('trains with live curves, stops and resumes', async () => {
    await app.button('Continue to Train').click();
    await app.choose('Preset', 'quick');
    await app.button('Advanced').click();
    const settings = {
      latent: 8,
      'steps.embedding': 800,
      'steps.dynamics': 100,
      'steps.joint': 10,
    };
    for (const [key, value] of Object.entries(settings)) await app.type(key, String(value));
    await app.button('Advanced').click();
    await app.button('Train model').click();

    await app.field('Held-out error: legend').getByText('Embedding, mm').waitFor();
    await app.button('Stop').click();
    await app.sees(/Stopped at step [1-9]/);
    await app.button('Resume training').click();
    await app.button('Continue to Inspect').waitFor({ timeout: JOB_PATIENCE });
    await app.field('Held-out error: legend').getByText('Rollout, mm').waitFor();

    expect((await service.project()).runs).toMatchObject([{ status: 'finished', settings }]);
    const steps = (await service.client.get('losses', { run: 'model-1' })).map(({ step }) => step);
    expect(steps).toEqual([...new Set(steps)].sort((a, b) => a - b));
  });

  it('plays the learned cloth beside the reference', async () => {
    await app.button('Continue to Inspect').click();
    await app.button('Pause').click();
    await app.type('Frame', '90');
    await app.sees(/RMS error at frame 90: [\d.]+ mm/);
    const { reference, learned } = await app.clothCoverage();
    expect(Math.min(reference, learned)).toBeGreaterThan(0.005);

    const evaluation = (await service.project()).runs[0].model?.evaluation;
    const shown = app.page
      .getByRole('row', { name: /^Rollout/ })
      .getByRole('cell')
      .first();
    expect(Number(await shown.textContent()) / Number(evaluation?.longRollout.rms)).toBeCloseTo(
      1,
      1,
    );
    await app.field('Error against time').waitFor();
  });

  it('exports a model that plays the exported frames', async () => {
    await app.button('Continue to Export').click();
    const model = await app.download('Export model');
    await app.button('Frames').click();
    const reference = await app.download('Export frames');
    await app.button('Learned').click();
    const rollout = await app.download('Export frames');
    expect([model.name, reference.name]).toEqual(['model-1.safetensors', 'motion-3.npy']);

    const sequence = 'motion-3';
    const frames = await service.client.get('frames', { sequence, first: 0, count: SHAKE_FRAMES });
    expect(npyValues(reference.bytes)).toEqual(new Float32Array(frames));
    const cloth = LearnedCloth.load(model.bytes);
    const track = decodeTrack(await service.client.get('track', { sequence }));
    for (let frame = 1; frame < SHAKE_FRAMES; frame++) cloth.step(posesAt(track, frame));
    const lastFrame = npyValues(rollout.bytes).subarray(-3 * SIDE * SIDE);
    expect([...lastFrame]).toEqual([...cloth.positions].map((value) => expect.closeTo(value, 4)));
  });

  it('marks results out of date, until the edit is undone', async () => {
    const marks = app.field('Outline').getByRole('img', { name: 'Out of date' });
    await app.goTo('Cloth');
    await app.type('Density', '0.3');
    await expect.poll(() => marks.count(), PATIENCE).toBe(5);
    await app.button('Undo change material').click();
    await expect.poll(() => marks.count(), PATIENCE).toBe(0);
    await statuses().toEqual(['done', 'done', 'done', 'done']);
  });

  it('finds it all again after a restart', async () => {
    const before = await service.project();
    await app.page.goto('about:blank');
    await service.stop();
    service = walk.service = await forkBuiltService(walk.folder);
    await app.page.goto(service.url);
    await app.button('Switch theme').click();
    await app.button(/^napkin/).click();
    await app.goTo('Train');
    await app.field('Held-out error: legend').getByText('Rollout, mm').waitFor();
    await app.goTo('Inspect');
    await app.sees(/RMS error at frame [1-9]/);
    expect(await service.project()).toEqual(before);
  });
});
