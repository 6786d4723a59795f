import { describe, expect, it } from 'vitest';
import { Pattern } from '../support/panels.ts';
import { AuthorPage } from './author-page.ts';
import { useWalk } from './walk.ts';

describe('garments in the window', () => {
  const walk = useWalk();
  const author = new AuthorPage(walk);
  const table = (name: string, header: string) => [
    { name, bytes: `${header}\n0,0,0,-0.2\n1,0.5,0,-0.2` },
  ];

  it('imports double-sided panels with stitches', async () => {
    const { app } = walk;
    const pattern = new Pattern();
    const [a, b] = [0, 0.3].map((shift) =>
      pattern.panel(4, 4, 0.05, ([x, y]) => [x, y + shift, 0]),
    );
    pattern.panel(4, 4, 0.05, undefined, true);
    pattern.stitch(5, (step) => [a(step, 4), b(step, 0)]);
    await author.chooseFiles('Import a mesh…', [{ name: 'panels.obj', bytes: pattern.obj() }]);
    await app.sees('dropped 32 back faces');
    await author.expectAccessible();
    await app.button('Sew them').click();
    await app.sees('45 vertices, 64 triangles');
    await app.button('Import').click();
    await app.sees('Nothing holds the cloth yet');
    await author
      .stored((scene) => scene)
      .toMatchObject({ mesh: { dropBackFaces: true, sew: true }, selfCollision: true });
  });

  it('keeps a grasp by position on the cloth when that is placed', async () => {
    const { app, service } = walk;
    const scene = { ...(await author.scene()), grasps: [{ name: 'hand', vertices: [0] }] };
    await service.client.post('replaceScene', { scene });
    await app.page.getByRole('button', { name: /^hand/ }).first().click();
    await app.choose('Given by', 'A position and a radius');
    await app.type('Radius', '0.055');
    await app.sees('It holds 3 vertices');
    await app.type('Place Z', '0.5');
    await app.type('Rotation Z', '90');
    await author
      .stored(({ grasps }) => grasps)
      .toEqual([{ name: 'hand', position: [-0.05, 0, 0.5], radius: 0.055 }]);
  });

  it('moves an obstacle by a table whose columns must be named, and by another in one sequence', async () => {
    const { app, service } = walk;
    await app.button('Add sphere').click();
    await author.chooseFiles('Follow a table…', table('all.csv', 'time,a,b,c'));
    await app.sees(/no column "x"/);
    await app.button('Dismiss').click();
    expect(app.faults.splice(0)).toEqual([expect.stringMatching(/status of 400/)]);
    await app.type('position', 'a, b, c');
    await author
      .stored(({ obstacles }) => obstacles[0].motion)
      .toMatchObject({ path: 'all.csv', columns: { position: ['a', 'b', 'c'] } });
    await author.expectAccessible();

    const sequences = [
      { name: 'a', role: 'train' as const, frames: 61, motion: { kind: 'still' as const } },
    ];
    await service.client.post('replaceScene', { scene: { ...(await author.scene()), sequences } });
    await app.goTo('Motion');
    await app.page.getByText('Obstacle motions').click();
    await author.chooseFiles('Move sphere 1 by a table…', table('own.csv', 'time,x,y,z'));
    await author
      .stored(({ sequences: [first] }) => first.obstacleMotions)
      .toMatchObject([{ obstacle: 0, motion: { path: 'own.csv' } }]);
    await app.type('Frame', '60');
  });
});
