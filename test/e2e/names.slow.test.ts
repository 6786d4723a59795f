import { describe, expect, it } from 'vitest';
import { awkwardProject, NAMES } from '../safety/names.ts';
import { useWalk } from './walk.ts';

describe('someone else’s names in the window', () => {
  const walk = useWalk();

  it('stay text in every step', { timeout: 300_000 }, async () => {
    const { app, service } = walk;
    const expectNoMarkup = async () => expect(await app.page.locator('.intruder').count()).toBe(0);
    await app.page.emulateMedia({ reducedMotion: 'reduce' });
    await service.client.post('openProject', { path: await awkwardProject(walk.folder) });
    for (const name of [NAMES.grasp, ...NAMES.sequences, 'stopped', NAMES.model]) {
      await app.outlineRow(name).click();
      await expectNoMarkup();
    }
    await app.outlineRow(NAMES.sequences[3]).click();
    for (const step of ['Cloth', 'Motion', 'Train', 'Export', 'Inspect']) {
      await app.goTo(step);
      await app.sees(NAMES.model);
      await expectNoMarkup();
    }
    await app.sees('RMS error at frame 0');
    await app.button('Live').click();
    await app.button(`Move ${NAMES.grasp}`).waitFor();
    await expectNoMarkup();
  });
});
