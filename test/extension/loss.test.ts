// A later release, in which one more loss is registered, and with it one more setting.
import { expect, test, vi } from 'vitest';
import { runTable } from '../../core/jobs/exporting/run-tables.ts';
import { train } from '../../core/jobs/models/train.ts';
import type { Loss } from '../../core/learn/losses/loss.ts';
import { projectState } from '../../core/project/project-state.ts';
import { lossSeries } from '../../renderer/training/loss-curves.ts';
import { SETTING_FIELDS } from '../../renderer/training/setting-fields.ts';
import { copyOfFixture } from '../fixtures/copies.ts';
import { openProject, temporaryFolder } from '../project/fixtures.ts';

vi.mock('../../core/learn/losses/registry.ts', async (original) => {
  const shrink: Loss = {
    title: 'Size',
    subject: 'the size of the shape',
    defaultWeight: 0,
    leastScale: () => 1e-9,
    compute: (batch, { meanSquaredError }) =>
      batch.reconstructed && meanSquaredError(batch.reconstructed().positions),
  };
  const LOSSES = { ...(await original<{ LOSSES: object }>()).LOSSES, shrink };
  return { LOSSES, LOSS_NAMES: Object.keys(LOSSES) };
});

const released = () => openProject(copyOfFixture(temporaryFolder(), 1));

test('a new setting outdates no stored run, and an older checkpoint still resumes', async () => {
  const project = released();
  const { runs } = projectState(project);
  expect(runs.map(({ outOfDate }) => outOfDate)).toEqual([false, false]);
  expect(runs[0].settings).toMatchObject({ 'loss.shrink': 0 });
  expect(await train(project, { name: 'finished' })).toMatchObject({ status: 'up-to-date' });
  const resumed = await train(project, { name: 'stopped' }, { threads: 1 });
  expect(resumed.status).toBe('resumed');
});

test('a new loss trains, and reaches the settings, the curves and the table', async () => {
  const project = released();
  const { preset, settings } = project.runs.model('finished');
  const changes = { ...settings, 'loss.shrink': 1e4, 'steps.embedding': 30, 'steps.joint': 0 };
  await train(project, { name: 'small', preset, settings: changes }, { threads: 1 });

  const points = project.runs.losses(project.runs.model('small'));
  const curve = lossSeries(points).find(({ label }) => label === 'Size, held out');
  expect(curve?.values.findLast((value) => typeof value === 'number')).toBeLessThan(0.9);
  expect(SETTING_FIELDS.map(({ key }) => key)).toContain('loss.shrink');
  expect(Buffer.from(runTable(project, 'small', 'losses')).toString()).toContain('shrink_held_out');
  const resolved = project.resolved();
  const weighted = { ...settings, 'loss.shrink': 1 };
  expect(resolved.trainingHash(weighted)).not.toBe(resolved.trainingHash(settings));
});
