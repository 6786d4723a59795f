import { describe, expect, it } from 'vitest';
import { CUBE } from '../support/obstacles.ts';
import { AuthorPage, openTinySheet } from './author-page.ts';
import { JOB_PATIENCE, PATIENCE, useWalk } from './walk.ts';

const lines = (prefix: string, values: number[]) =>
  values.flatMap((_, at) => (at % 3 ? [] : `${prefix} ${values.slice(at, at + 3).join(' ')}\n`));
const cubeAt = (shift: number, first: number) => [
  ...lines(
    'v',
    [...CUBE.positions].map((value, at) => value + shift * [1, 0.7, 0.4][at % 3]),
  ),
  ...lines(
    'f',
    [...CUBE.triangles].map((vertex) => vertex + first),
  ),
];

describe('contact in the window', () => {
  const walk = useWalk((service) =>
    openTinySheet(service, {
      sequences: [{ name: 'move', frames: 200, motion: { kind: 'still' } }],
    }),
  );
  const author = new AuthorPage(walk);

  const type = (label: string, text: string) => walk.app.type(label, text);

  it('adds and edits every kind of obstacle', async () => {
    const { app } = walk;
    await app.button('Add floor').click();
    await type('Height', '-0.4');
    await type('Friction', '0.8');
    await app.button('Add capsule').click();
    await app.button('Add box').click();
    await app.button('Add a key to move it').click();
    await type('Move 1 Z', '-0.1');
    await author.chooseFiles('Add a mesh as an obstacle', [
      { name: 'cube.obj', bytes: cubeAt(0, 1).join('') },
    ]);
    await author
      .stored(({ obstacles }) => obstacles)
      .toMatchObject([
        { kind: 'floor', height: -0.4, friction: 0.8 },
        { kind: 'capsule' },
        { kind: 'box', keys: [{ time: 1, offset: [0, 0, -0.1] }] },
        { kind: 'mesh', path: 'cube.obj' },
      ]);
  });

  it('sets the thickness, self-collision and the wind', async () => {
    await type('Thickness', '5');
    await walk.app.field('Self-collision').check();
    await type('Self-friction', '0.4');
    await walk.app.field('Air presses on the cloth').check();
    await type('Wind X', '1');
    await author
      .stored((scene) => scene)
      .toMatchObject({ thickness: 0.005, selfCollision: true, selfFriction: 0.4, wind: [1, 0, 0] });
    await author.expectAccessible();
  });

  it('opens a grasp on the timeline, and simulates a manoeuvre that lets go', async () => {
    const { app, service } = walk;
    await app.goTo('Motion');
    await app.button('Lane of left').click();
    await type('Frame', '30');
    await app.button('Open the grasp here').click();
    await author
      .stored(({ sequences }) => sequences[0].grips)
      .toEqual([{ grasp: 'left', time: 0.5, closed: false }]);
    await app.page.getByRole('img', { name: 'Open from frame 30 to 199' }).waitFor();
    await app.button('Close the grasp here').click();
    await author.stored(({ sequences }) => sequences[0].grips).toBeUndefined();

    await app.choose('Kind', 'Drag');
    await expect
      .poll(
        () => app.page.getByRole('img', { name: 'Open from frame 120 to 199' }).count(),
        PATIENCE,
      )
      .toBe(2);
    await author.expectAccessible();
    await app.button('Simulate').click();
    await expect
      .poll(async () => (await service.project()).sequences[0], { timeout: JOB_PATIENCE })
      .toMatchObject({ status: 'done', unconverged: 0 });
    const last = new Float32Array(
      await service.client.get('frames', { sequence: 'move', first: 199, count: 1 }),
    );
    expect(Math.min(...last.filter((_, at) => at % 3 === 2))).toBeCloseTo(-0.395, 3);
    expect(last[2]).toBeLessThan(-0.1);
  });

  it('shows where a mesh passes through itself at rest', async () => {
    const { app, service } = walk;
    await service.client.upload(
      'createFromMesh',
      { fileName: 'two.obj' },
      Buffer.from([...cubeAt(0, 1), ...cubeAt(0.1, 9)].join('')),
    );
    await app.page.reload();
    await app.field('Self-collision').check();
    await app.button('Show the crossings').click();
    await expect
      .poll(() => author.find('[data-places]').getAttribute('data-places').then(Number), PATIENCE)
      .toBeGreaterThan(0);
  });
});
