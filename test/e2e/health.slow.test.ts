import { describe, expect, it } from 'vitest';
import { encodeNpy } from '../../core/formats/npy.ts';
import type { SceneInput } from '../../core/scene/schema.ts';
import { THROUGH_TABLE } from '../health/through-table.ts';
import { AuthorPage, openTinySheet } from './author-page.ts';
import { JOB_PATIENCE, PATIENCE, useWalk } from './walk.ts';

describe('problems in the window', () => {
  const walk = useWalk((service) => openTinySheet(service, THROUGH_TABLE as Partial<SceneInput>));
  const author = new AuthorPage(walk);
  const markOf = (sequence: string, name: string | RegExp) =>
    walk.app.outlineRow(sequence).getByRole('img', { name });

  async function expectFirstProblemShown() {
    const { health } = (await walk.service.project()).sequences[0];
    await expect
      .poll(() => walk.app.field('Frame').inputValue(), PATIENCE)
      .toBe(String(health?.problems[0].frame));
    await author.find('[data-places]').waitFor();
  }

  it('ticks only the sound sequence, and shows the problem of the other', async () => {
    await walk.app.goTo('Motion');
    await walk.app.button('Simulate').click();
    await markOf('above', 'Simulated').waitFor({ timeout: JOB_PATIENCE });
    await walk.app.goTo('Cloth');
    await markOf('through', /The grasp "left" goes into box 1/).click();
    await expectFirstProblemShown();
    await author.expectAccessible();
  });

  it('goes to a problem from the timeline', async () => {
    await walk.app.type('Frame', '0');
    expect(await author.find('[data-places]').count()).toBe(0);
    await walk.app.button(/^Problem at frame \d+: grasp-in-obstacle$/).click();
    await expectFirstProblemShown();
  });

  it('warns before training and exporting', async () => {
    const { app } = walk;
    await app.goTo('Train');
    await app.button('Show the first problem').click();
    await expectFirstProblemShown();
    await app.goTo('Export');
    await app.field('What to export').getByText('Frames').click();
    await app.sees('There are problems in the frames of "through".');
  });

  it('checks imported frames by itself', async () => {
    const { client } = walk.service;
    const frames = new Float32Array(
      await client.get('frames', { sequence: 'through', first: 0, count: 40 }),
    );
    await client.upload(
      'importSequence',
      { fileName: 'other.npy' },
      Buffer.from(encodeNpy(frames, [40, 25, 3])),
    );
    await markOf('other', /cuts into box 1/).waitFor({ timeout: JOB_PATIENCE });
  });
});
