import { describe, expect, it } from 'vitest';
import { scoreText } from '../../core/metrics/score-text.ts';
import { formatNumber } from '../../renderer/ui/format.ts';
import { accessibilityFaults } from './accessibility.ts';
import { forkBuiltService } from './built-service.ts';
import { BRIEF_TRAINING, openSmallTowel } from './small-towel.ts';
import { JOB_PATIENCE, PATIENCE, useWalk } from './walk.ts';

describe('training in the window', () => {
  const walk = useWalk(openSmallTowel);
  const runs = async () => (await walk.service.project()).runs;
  const runNames = () => expect.poll(async () => (await runs()).map(({ name }) => name), PATIENCE);

  async function runFromPalette(text: string): Promise<void> {
    const { keyboard } = walk.app.page;
    await keyboard.press('Control+k');
    await walk.app.field('Command').pressSequentially(text);
    await keyboard.press('Enter');
    await walk.app.field('Command').waitFor({ state: 'detached' });
  }

  it('finds commands in the palette, and says why one cannot run', async () => {
    const { app } = walk;
    await app.button('Find a command…').click();
    await app.page.keyboard.type('live');
    await app.page.getByRole('option', { name: /Live mode.*Train a model first/ }).waitFor();
    expect(await accessibilityFaults(app.page)).toEqual([]);
    await app.page.keyboard.press('Escape');

    await runFromPalette('train go');
    await app.sees('Click Train model');
    expect(await accessibilityFaults(app.page)).toEqual([]);
  });

  it('previews the model in training, lists jobs and cancels them', async () => {
    const { app, service } = walk;
    await app.choose('Preset', 'quick');
    await app.button('Advanced').click();
    for (const [key, value] of Object.entries(BRIEF_TRAINING)) await app.type(key, String(value));
    await app.type('steps.dynamics', '1000000');
    await app.type('Save as', 'endless');
    await app.button('Train model').click();
    await app.sees('Training the dynamics', JOB_PATIENCE);
    await app.sees('Model at step 40');
    await app.sees(/RMS error at held-out frame \d+ of shake-\d: [\d.]+ mm/);
    await expect
      .poll(async () => (await app.clothCoverage()).learned, PATIENCE)
      .toBeGreaterThan(0.005);
    await app.sees(/It uses the (wasm|tensorflow) back end, because \w/);
    expect(await app.page.getByText('tfjs-node').count()).toBe(0);
    await runFromPalette('train model');

    await app.page.keyboard.press('j');
    await app.button('Cancel: Train model-1').click();
    expect(await accessibilityFaults(app.page)).toEqual([]);
    await app.button('Cancel: Train endless').click();
    await expect
      .poll(
        async () => (await service.client.get('jobs', {})).map(({ status }) => status),
        PATIENCE,
      )
      .toEqual(['done', 'cancelled', 'cancelled']);
    await app.page.keyboard.press('Escape');
    await app.sees(/Stopped at step [1-9]/);
  });

  it('deletes one run, and renames another', async () => {
    const { app } = walk;
    await app.button('Delete model').click();
    await app.button('Delete').click();
    await runNames().toEqual([]);

    await app.type('steps.dynamics', String(BRIEF_TRAINING['steps.dynamics']));
    await app.button('Advanced').click();
    await app.choose('Back end', 'WebAssembly');
    await app.button('Train model').click();
    await app.sees('It uses the wasm back end, because it was asked for');
    await app.button('Continue to Inspect').waitFor({ timeout: JOB_PATIENCE });
    await app.type('Name', 'first');
    await runNames().toEqual(['first']);
    expect(await app.page.getByText('tfjs-node').count()).toBe(0);
    expect(await accessibilityFaults(app.page)).toEqual([]);
  });

  it('leads with the held-out error, and offers raw and smoothed losses behind it', async () => {
    const { app, service } = walk;
    const points = await service.client.get('losses', { run: 'first' });
    const { rolloutError = NaN, train, scales } = points[points.length - 1];
    const readout = (chart: string, line: string) =>
      expect.poll(() =>
        app
          .field(`${chart}: legend`)
          .getByRole('listitem')
          .filter({ has: app.page.getByText(line, { exact: true }) })
          .locator('.readout')
          .innerText(),
      );
    await readout('Held-out error', 'Rollout, mm').toBe(formatNumber(rolloutError));
    await app.button('Losses').click();
    await readout('Losses', 'Vertices').toBe(formatNumber(train.vert ?? NaN));
    await app.button('Raw values').click();
    const raw = formatNumber((train.vert ?? NaN) * (scales?.vert ?? NaN));
    await readout('Losses', 'Vertices').toBe(raw);
    await app.button('Smooth').click();
    await readout('Losses', 'Vertices').not.toBe(raw);
    expect(await accessibilityFaults(app.page)).toEqual([]);
  });

  it('sets the model beside its rivals, and warns at export if one is better', async () => {
    const { app } = walk;
    const titles = () =>
      expect.poll(() => app.field('The model and its rivals').locator('tbody th').allInnerTexts(), {
        timeout: JOB_PATIENCE,
      });
    await app.goTo('Inspect');
    await titles().toEqual(['Model', 'Mean shape', 'Replay', 'Reference']);
    await app.button('Compare with simulations').click();
    await titles().toEqual(['Model', 'Mean shape', 'Replay', 'Coarse mesh', 'Floor', 'Reference']);
    await app.sees(/A frame takes [\d.]+ ms with the model/);
    const verdict = (await runs())[0].model?.evaluation?.verdict;
    // So brief a training cannot match even a 4 × 4 simulation.
    expect(verdict?.beatenBy).toContain('coarse');
    await app.sees(verdict?.text ?? '');
    expect(await accessibilityFaults(app.page)).toEqual([]);
    await app.goTo('Export');
    await app.button('Export model').waitFor();
    await app.sees(verdict?.text ?? '');
    await app.goTo('Train');
  });

  it('trains the twin without the physics loss, and compares the two', async () => {
    const { app } = walk;
    await app.button('Train its twin without physics').click();
    await app.sees('first, against first-no-physics', JOB_PATIENCE);
    const [first, twin] = await runs();
    expect(twin.settings).toEqual({ ...first.settings, 'loss.ephys': 0, 'loss.mphys': 0 });

    for (const [at, { model }] of [first, twin].entries()) {
      const row = app
        .field('Scores of the runs')
        .getByRole('row')
        .nth(at + 1);
      const { rms, sted, phys } = model?.evaluation?.longRollout ?? {};
      const cells = await row.getByRole('cell').allInnerTexts();
      expect(cells.slice(-3)).toEqual([rms, sted, phys].map(scoreText));
    }
    const drawn = () =>
      expect.poll(() => app.field('Compared runs: legend').locator('.clipped').allInnerTexts());
    await drawn().toEqual(['first', 'first-no-physics']);
    await app.field('Curve').selectOption({ label: 'Vertices, held out' });
    const points = await walk.service.client.get('losses', { run: twin.name });
    const lastLoss = formatNumber(points.at(-1)?.heldOut?.vert ?? NaN);
    await app.field('Compared runs: legend').getByText(lastLoss, { exact: true }).last().waitFor();
    await app.field('Draw first').click();
    await drawn().toEqual(['first-no-physics']);

    await app.button('Switch theme').click();
    expect(await accessibilityFaults(app.page)).toEqual([]);
  });

  it('says why a back end is unavailable', async ({ skip }) => {
    const { whyNotTensorflow } = await walk.service.client.get('backends', {});
    skip(whyNotTensorflow === undefined, 'Both back ends work here.');
    const mentions = walk.app.page.getByText('tfjs-node');
    expect(await mentions.count()).toBe(0);
    await walk.app.choose('Back end', 'TensorFlow');
    await walk.app.sees(`TensorFlow is unavailable: ${whyNotTensorflow}.`);
    expect(await mentions.count()).toBe(1);
  });

  it('reconnects to a restarted service, and can still undo', async () => {
    const { app } = walk;
    const density = () =>
      expect.poll(async () => (await walk.service.project()).scene.material.density, PATIENCE);
    await app.goTo('Cloth');
    await app.type('Density', '0.3');
    await density().toBe(0.3);
    const oldUrl = walk.service.url;
    await walk.service.stop();
    await app.sees('The service does not answer');
    await app.goTo('Train');

    walk.service = await forkBuiltService(walk.folder);
    await app.page.getByRole('alert').waitFor({ state: 'detached' });
    expect(app.page.url()).toBe(walk.service.url);
    expect(walk.service.url).not.toBe(oldUrl);
    await app.page.keyboard.press('Control+z');
    await density().toBe(0.2);
    await app.button('Losses').click();
    await app.field('Losses: legend').getByText('Vertices, held out').waitFor();
    // The browser logs each attempt that found no service, and the refusal of the old token.
    const isOfOutage = (fault: string) => /ERR_CONNECTION_|status of 401|^WebSocket/.test(fault);
    expect(app.faults.splice(0).filter((fault) => !isOfOutage(fault))).toEqual([]);
  });

  it('resizes the dock', async () => {
    const { app } = walk;
    const edge = app.button('Resize the dock');
    const before = await app.centerOf(edge);
    await app.dragBy(edge, 0, -60);
    expect((await app.centerOf(edge)).y).toBeCloseTo(before.y - 60, -1);
  });
});
