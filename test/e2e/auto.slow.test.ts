import { describe, expect, it } from 'vitest';
import { formatNumber } from '../../renderer/ui/format.ts';
import { accessibilityFaults } from './accessibility.ts';
import { openSmallTowel } from './small-towel.ts';
import { JOB_PATIENCE, PATIENCE, useWalk } from './walk.ts';

describe('the auto preset in the window', () => {
  const walk = useWalk(openSmallTowel);

  it('is the default, says how long it will take, and offers only its own settings', async () => {
    const { app } = walk;
    await app.goTo('Train');
    expect(await app.field('Preset').inputValue()).toBe('auto');
    await app.sees(/About \d+ (s|min) on \d+ core/);
    await app.button('Advanced').click();
    await app.choose('Preset', 'quick');
    await app.type('convolutions', '3');
    await app.choose('Preset', 'auto');
    expect(await app.field('convolutions').count()).toBe(0);
    const settings = { latent: 8, hidden: 16, 'steps.dynamics': 600, 'data.multiple': 2 };
    for (const [key, value] of Object.entries(settings)) await app.type(key, String(value));
    await app.button('Advanced').click();
    await app.sees(/About \d+ s on/);
    expect(await accessibilityFaults(app.page)).toEqual([]);
  });

  it('draws its error against the amount of data', async () => {
    const { app, service } = walk;
    await app.button('Train model').click();
    await app.button('Continue to Inspect').waitFor({ timeout: JOB_PATIENCE });
    await app.button('Error by data').click();
    const points = await service.client.get('losses', { run: 'model-1' });
    const last = points.findLast(({ round }) => round);
    await expect
      .poll(() => app.field('Error by data: legend').locator('.readout').allInnerTexts(), PATIENCE)
      .toEqual([last?.rolloutError, last?.round?.extraError].map((mm) => formatNumber(mm ?? NaN)));
    expect(await accessibilityFaults(app.page)).toEqual([]);
  });

  it('plays beside the reference, live, on the map and posed', async () => {
    const { app } = walk;
    await app.button('Continue to Inspect').click();
    for (const view of ['Compare', 'Live', 'Map', 'Pose']) {
      await app.button(view).click();
      await expect
        .poll(async () => (await app.clothCoverage()).learned, PATIENCE)
        .toBeGreaterThan(0.003);
    }
  });
});
