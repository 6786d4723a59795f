import { describe, expect, it } from 'vitest';
import { AuthorPage, openTinySheet } from './author-page.ts';
import { useWalk } from './walk.ts';

describe('depth cameras in the window', () => {
  const walk = useWalk((service) =>
    openTinySheet(service, {
      mesh: { kind: 'sheet', resolution: 9, size: 0.4 },
      obstacles: [{ kind: 'sphere', center: [0.25, 0.1, 0.1], radius: 0.06 }],
      sequences: [{ name: 'hang', frames: 20, motion: { kind: 'still' } }],
    }),
  );
  const author = new AuthorPage(walk);
  const shownPoints = () =>
    expect.poll(() =>
      walk.app.page.locator('[data-cloud-points]').getAttribute('data-cloud-points'),
    );

  it('adds one at the view, and shows what it sees', async () => {
    const { app, service } = walk;
    const hash = async () => (await service.project()).sequences[0].inputHash;
    const before = await hash();
    await app.button('Depth cameras').click();
    await app.button('Add a camera at this view').click();
    await shownPoints().toBe('500');
    await app.type('Points', '300');
    await app.type('Depth noise', '1');
    for (const [axis, value] of Object.entries({ X: '0.45', Y: '0.1', Z: '0.3' }))
      await app.type(`Stands at ${axis}`, value);
    await author
      .stored(({ cameras }) => cameras)
      .toMatchObject([{ name: 'camera-1', points: 300, noise: 0.001, position: [0.45, 0.1, 0.3] }]);
    await shownPoints().toBe('300');
    expect(await hash()).toBe(before);
    await author.expectAccessible();
    await app.page.screenshot({ path: 'test-results/camera.png' });
  });

  it('shows its points in Motion too, and is deleted without a trace', async () => {
    const { app } = walk;
    await app.goTo('Motion');
    await shownPoints().toBe('300');
    await app.goTo('Cloth');
    await app.button('Delete camera-1').click();
    await author.stored(({ cameras }) => cameras).toBeUndefined();
  });
});
