import { describe, expect, it } from 'vitest';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { decodeTrack } from '../../core/service/api/binary.ts';
import { starterScript } from '../../renderer/motion/script/script-words.ts';
import { AuthorPage, openTinySheet } from './author-page.ts';
import { useWalk } from './walk.ts';

const RISING = 'const pose = (time) => ({ offset: [0, 0, time * cloth.size] });';

describe('the script editor', () => {
  const walk = useWalk((service) =>
    openTinySheet(service, {
      sequences: [{ name: 'wave', frames: 61, motion: { kind: 'still' } }],
    }),
  );
  const author = new AuthorPage(walk);
  const source = () =>
    author.stored(({ sequences: [{ motion }] }) => 'source' in motion && motion.source);

  async function write(text: string): Promise<void> {
    await walk.app.field('Motion script').click();
    await author.press('Control+a');
    await walk.app.page.keyboard.insertText(text);
  }

  it('completes names, and saves a script that runs', async () => {
    const { app, service } = walk;
    await app.goTo('Motion');
    await app.choose('Kind', 'Script');
    await source().toBe(starterScript);
    await app.sees('Preview, low accuracy.');
    await app.type('Frame', '50');

    await write(RISING.replace('cloth.size', ''));
    await author.press(...Array<string>(5).fill('ArrowLeft'));
    await app.page.keyboard.type('cloth.si');
    await app.page.getByRole('option', { name: /^size/ }).click();
    await source().toBe(RISING);
    const track = decodeTrack(await service.client.get('track', { sequence: 'wave' }));
    expect([...posesAt(track, 30).subarray(7, 10)]).toEqual([1, 0, 0.5]);
  });

  it('marks an error at its line, and keeps the last script that ran', async () => {
    const { app } = walk;
    await write(
      'function pose(time) {\n  const lift = time;\n  return { offset: [0, 0, lfit] };\n}',
    );
    await app.sees(/line 3: ReferenceError: 'lfit' is not defined/);
    expect((await author.find('.cm-lintRange-error').allTextContents()).join('')).toContain('lfit');
    await author.expectAccessible();
    await app.goTo('Cloth');
    await app.goTo('Motion');
    await app.sees(/Not saved: line 3/);
    await source().toBe(RISING);
  });

  it('gives a script nothing of the page, and stops one that runs away', async () => {
    for (const [text, message] of [
      [
        'throw [typeof fetch, typeof self, typeof postMessage].join()',
        'undefined,undefined,undefined',
      ],
      ['function pose() { for (;;); }', 'the script ran too long'],
      [
        'const all = []; for (;;) all.push(new Float64Array(1e6));',
        'more than its 64 MiB of memory',
      ],
    ]) {
      await write(text);
      await walk.app.sees(message);
    }
    await walk.app.button('Revert').click();
    expect(await walk.app.field('Motion script').textContent()).toBe(RISING);
  });

  it('undoes a spell of typing at once', async () => {
    const { app } = walk;
    await write(`${RISING} // again`);
    await source().toBe(`${RISING} // again`);
    await app.button('Undo change script').click();
    await source().toBe(starterScript);
    await app.sees('Called for each grasp');
  });
});
