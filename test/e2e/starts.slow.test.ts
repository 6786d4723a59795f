import { describe, expect, it } from 'vitest';
import { AuthorPage, openTinySheet } from './author-page.ts';
import { JOB_PATIENCE, useWalk } from './walk.ts';

describe('starts in the window', () => {
  const walk = useWalk((service) =>
    openTinySheet(service, {
      mesh: { kind: 'sheet', resolution: 9, size: 0.4 },
      material: { fabric: 'woven-cotton' },
      frameRate: 30,
      sequences: [{ name: 'hang', frames: 20, motion: { kind: 'still' } }],
    }),
  );
  const author = new AuthorPage(walk);

  it('previews the settled cloth', async () => {
    const { app } = walk;
    await app.choose('Begin with', 'The settled cloth');
    await author.stored(({ start }) => start).toBe('settled');
    await app.goTo('Motion');
    await app.sees('Simulate for the real frames.', JOB_PATIENCE);
  });

  it('makes heaps, and picks on them, with a gripper that takes the nearest cloth', async () => {
    const { app, service } = walk;
    const obstacles = [{ kind: 'floor', height: -0.003, friction: 0.5 }] as const;
    await service.client.post('replaceScene', { scene: { ...(await author.scene()), obstacles } });
    await app.goTo('Cloth');
    await app.outlineRow('left').click();
    await app.choose('Takes', 'The nearest cloth');
    await author
      .stored(({ grasps }) => grasps[0])
      .toMatchObject({ takes: 'nearest', radius: 0.02 });
    await app.goTo('Motion');
    await app.button('Make a dataset…').click();
    await app.page
      .getByRole('dialog')
      .getByRole('button', { name: 'Make crumpled starts…' })
      .click();
    await app.type('For testing', '0');
    await app.type('Heaps', '1');
    await app.type('Picks', '1');
    await author.expectAccessible();
    await app.button('Add and simulate').click();
    const statuses = async () => (await service.project()).sequences.map(({ status }) => status);
    await expect.poll(statuses, { timeout: JOB_PATIENCE }).toEqual(['empty', 'done', 'done']);
  });

  it('follows a renamed source, and previews from another of its frames', async () => {
    const { app } = walk;
    await app.outlineRow('heap-1').first().click();
    await app.type('Name', 'pile');
    await author.stored(({ sequences }) => sequences[2].start).toEqual({ sequence: 'pile' });
    await app.outlineRow('heap-1-pick-1').click();
    await app.type('At frame', '150');
    await author.stored(({ sequences }) => sequences[2].start?.frame).toBe(150);
    await app.sees('Simulate for the real frames.', JOB_PATIENCE);
  });
});
