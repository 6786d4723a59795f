import { describe, expect, it } from 'vitest';
import { AuthorPage } from './author-page.ts';
import { openObservedTowel, placeMarkers, TRUE_DRAG } from './observed-towel.ts';
import { JOB_PATIENCE, PATIENCE, useWalk } from './walk.ts';

describe('observations and the fit in the window', () => {
  let table = '';
  const walk = useWalk(async (service) => void (table = await openObservedTowel(service, 5, 50)));
  const author = new AuthorPage(walk);
  const observations = () => author.stored(({ sequences }) => sequences[0].observations);
  const shownMarkers = () =>
    expect.poll(() => author.find('[data-markers]').getAttribute('data-markers'), PATIENCE);
  const lastJob = async () => (await walk.service.client.get('jobs', {})).at(-1);

  it('refuses a table in which nothing is seen, and stores nothing', async () => {
    const { app, service } = walk;
    await app.goTo('Motion');
    expect(await app.button('Fit material').getAttribute('aria-disabled')).toBe('true');
    await app.upload('Attach observations…', 'blank.csv', 'time,v3_x,v3_y,v3_z\n0.1,,,');
    await app.sees('no marker is seen in any row');
    expect(await app.button('Attach').getAttribute('aria-disabled')).toBe('true');
    await app.button('Cancel').click();
    expect((await service.project()).files).toEqual(['take-2.csv']);
  });

  it('places markers on their nearest vertices', async () => {
    await placeMarkers(walk.app, table);
    await walk.app.sees('6 markers, from 0 to 0.8 s');
    expect(await walk.app.field('m22').inputValue()).toBe('22');
    await author.expectAccessible();
  });

  it('attaches them, and draws those that are seen at the frame', async () => {
    const { app } = walk;
    await app.button('Attach').click();
    await observations().toMatchObject({ path: 'take-1.csv', scale: 0.001, markers: { m24: 24 } });
    await shownMarkers().toBe('6');
    const rows = table.split('\n').slice(1);
    const row = rows.findLastIndex((cells) => cells.includes(',,'));
    await app.type('Frame', String(2 * row));
    await shownMarkers().toBe(String((rows[row].split(',').filter(Boolean).length - 1) / 3));
  });

  it('changes the delay, the noise and a marker, and removes them, all undoably', async () => {
    const { app } = walk;
    await app.type('Delay', '0.1');
    await app.type('Noise Z', '5');
    await app.button('Markers and units…').click();
    await app.field('m10').fill('none');
    await app.button('Apply').click();
    await observations().toMatchObject({
      delay: 0.1,
      noise: [0.002, 0.002, 0.005],
      markers: { m10: null },
    });
    await app.button('Remove observations').click();
    await observations().toBeUndefined();
    await author.press('Control+z', 'Control+z', 'Control+z', 'Control+z');
    await observations().toSatisfy((spec) => spec && !('delay' in spec));
  });

  it('stops a fit, and changes nothing', async () => {
    const { app } = walk;
    await app.button('Fit material').click();
    await app.sees(/[1-9]\d* of \d+ rounds/, JOB_PATIENCE);
    await app.button('Stop the fit').click();
    await app.sees('The fit was stopped');
    expect((await author.scene()).material).toEqual({ fabric: 'woven-cotton' });
  });

  it('resumes it, and reports', async () => {
    const { app } = walk;
    await app.button('Fit material').click();
    await app.field('What the fit found').waitFor({ timeout: JOB_PATIENCE });
    const { report } = (await lastJob()) ?? {};
    expect(report).toMatchObject({ status: 'resumed', isHeldOut: true });
    expect(report?.after).toBeLessThan((report?.before ?? 0) / 2);
    expect((await author.scene()).material.drag).toBeGreaterThan(TRUE_DRAG / 2);
    await app.sees(/as they were: density/);
    await app.field('What the fit found').scrollIntoViewIfNeeded();
    await author.expectAccessible();
  });

  it('undoes the fit as one edit, and then the edit before it', async () => {
    const { material } = await author.scene();
    await author.press('Control+z');
    await author.stored((scene) => scene.material).toEqual({ fabric: 'woven-cotton' });
    await walk.app.field('What the fit found').waitFor({ state: 'detached' });
    await author.press('Control+z');
    await observations().toBeUndefined();
    await author.press('Control+Shift+z', 'Control+Shift+z');
    await author.stored((scene) => scene.material).toEqual(material);
    await walk.app.field('What the fit found').waitFor();
  });
});
