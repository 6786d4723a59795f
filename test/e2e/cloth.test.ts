import { describe, expect, it } from 'vitest';
import { EXAMPLES } from '../../core/examples/examples.ts';
import { PAPER_EXAMPLES } from '../../core/examples/paper-examples.ts';
import { AuthorPage, openTinySheet } from './author-page.ts';
import { PATIENCE, useWalk } from './walk.ts';

describe('the Cloth step', () => {
  const walk = useWalk();
  const author = new AuthorPage(walk);
  const held = () => author.stored(({ grasps }) => grasps.map(({ vertices }) => vertices));
  const above = (...points: [number, number][]) =>
    Promise.all(points.map(([x, y]) => author.fromAbove([x, y, 0])));

  it('opens a pictured example', async () => {
    const { app } = walk;
    await app.button(/^Cloth ball/).waitFor();
    const loaded = () =>
      author
        .find('.example img')
        .evaluateAll((images: HTMLImageElement[]) => images.map((image) => image.naturalWidth > 0));
    await expect.poll(loaded, PATIENCE).toEqual(EXAMPLES.map(() => true));
    const papers = app.page.getByRole('region', { name: 'The datasets of Tan et al.' });
    expect(await papers.locator('strong').allTextContents()).toEqual(
      PAPER_EXAMPLES.map(({ title }) => title),
    );
    await author.expectAccessible();
    await app.button(/^Cloth ball/).click();
    await app.sees('Click a vertex to select');
    expect((await author.scene()).mesh.kind).toBe('ball');
  });

  it('selects only what can be seen, unless the wireframe is on', async () => {
    const box = await above([-0.35, -0.35], [0.35, 0.35]);
    await author.press('z', 'b');
    await author.drag(box);
    await author.press('a');
    await author.stored(({ grasps }) => grasps.length).toBe(2);
    const all = (await walk.service.project()).mesh.vertices;
    const seen = (await author.scene()).grasps[1].vertices.length;
    expect(seen / all).toBeGreaterThan(0.25);
    expect(seen / all).toBeLessThan(0.5);

    await author.press('w');
    await author.drag(box, { holding: 'Shift' });
    await walk.app.button('Add to grasp-1').click();
    await author
      .stored(({ grasps }) => grasps.flatMap(({ vertices }) => vertices).length)
      .toBe(all);
    await author.press('w');
  });

  it('makes a grasp of the vertices in a box, and takes some out', async () => {
    await openTinySheet(walk.service, { grasps: [] });
    await walk.app.sees('25 vertices');
    await author.press('z');
    await author.drag(await above([-0.04, -0.04], [1.04, 0.1]));
    await walk.app.button('Add grasp').click();
    await held().toEqual([[0, 1, 2, 3, 4]]);
    await author.drag(await above([0.1, -0.04], [1.04, 0.1]));
    await author.drag(await above([0.1, -0.04], [0.4, 0.1]), { holding: 'Control' });
    await walk.app.button('Take out of grasp-1').click();
    await held().toEqual([[0, 1]]);
    await author.drag(await above([0.4, 0.4], [0.6, 0.6]), {
      meanwhile: () => author.press('Escape'),
    });
    await walk.app.sees('Drag a box around the vertices');
  });

  it('paints a grasp with the brush, at either size', async () => {
    await walk.app.button('Brush select').click();
    await author.drag(await above([1, 0.25], [1, 1]));
    await author.press('a');
    await held().toEqual([
      [0, 1],
      [9, 14, 19, 24],
    ]);
    await author.press(...']'.repeat(9));
    await author.drag(await above([0.5, 0.5]));
    await walk.app.button('Add to grasp-2').click();
    await author.stored(({ grasps }) => grasps[1].vertices.slice(4)).toEqual([7, 11, 12, 13, 17]);
    await author.expectAccessible();
    await author.press('Control+z', 'v');
  });

  it('orbits, pans, zooms and frames the selection', async () => {
    const { app } = walk;
    const grasp = () => author.center('[data-grasp=grasp-2]');
    const middle = await app.centerOf(app.field('Viewport'));
    const start = await grasp();
    await author.drag([middle, { x: middle.x - 50, y: middle.y }], { holding: 'Shift' });
    expect((await grasp()).x).toBeCloseTo(start.x - 50, 0);
    await app.page.mouse.wheel(0, 400);
    await expect.poll(async () => (await grasp()).x).toBeLessThan(start.x - 70);
    await author.press('.');
    expect(await grasp()).toEqual({
      x: expect.closeTo(middle.x, 0),
      y: expect.closeTo(middle.y, 0),
    });

    await author.find('[data-compass=y]').click();
    expect((await grasp()).x).toBeGreaterThan(middle.x + 100);
    await author.press('y');
    expect((await grasp()).x).toBeLessThan(middle.x - 100);
    await author.drag([middle, { x: middle.x + 390, y: middle.y }]);
    expect((await grasp()).x).toBeGreaterThan(middle.x + 100);
  });

  it('picks a sphere by a click, then moves and resizes it', async () => {
    const { app } = walk;
    await app.button('Add sphere').click();
    await author.find('[data-gizmo=free]').waitFor();
    await author.press('y');
    const [before] = (await author.scene()).obstacles;
    const place = await author.center('[data-gizmo=free]');
    await app.outlineRow('Cloth').click();
    await author.drag([place]);
    await app.dragBy(author.find('[data-gizmo=x]'), 60, 0);
    await author
      .stored(({ obstacles }) => obstacles[0].center[0])
      .toBeGreaterThan(before.center[0] + 0.03);
    await app.dragBy(author.find('[data-gizmo=radius]'), 25, 0);
    await author.stored(({ obstacles }) => obstacles[0].radius).toBeLessThan(before.radius - 0.01);
    expect((await author.scene()).obstacles[0].center.slice(1)).toEqual(before.center.slice(1));
    await author.press('h');
    await author.expectAccessible();
  });
});
