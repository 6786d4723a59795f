import Database from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { exampleScene } from '../../core/examples/examples.ts';
import { COLOR_MAP } from '../../renderer/ui/color-map.ts';
import { FLAG_OBJ, flagMtl, stripedPng } from '../support/textured-meshes.ts';
import { AuthorPage } from './author-page.ts';
import { isBack, isFront, isLearnedFront, type Rgb, viewportPixels } from './pixels.ts';
import { BRIEF_TRAINING, runJob } from './small-towel.ts';
import { PATIENCE, useWalk } from './walk.ts';

const hexOf = (color: Rgb) => `#${Buffer.from(color).toString('hex')}`;
const isCloth = (color: Rgb) => isFront(color) || isBack(color);

describe('the look of a folded towel', () => {
  const walk = useWalk(
    async (service) => {
      await service.client.post('createFromExample', { example: 'fold' });
      const { sequences, mesh, ...fold } = exampleScene('fold');
      const scene = {
        ...{ ...fold, mesh: { ...mesh, resolution: 9 }, sequences: [sequences[0], sequences[19]] },
        grasps: [fold.grasps[0], { name: 'right', vertices: [8] }],
      };
      await service.client.post('replaceScene', { scene });
      await runJob(service, { kind: 'simulate' });
      await runJob(service, { kind: 'train', name: 'brief', settings: BRIEF_TRAINING });
    },
    { look: 'fabric', width: 1100, height: 640 },
  );
  const author = new AuthorPage(walk);
  const pixels = () => viewportPixels(walk.app);

  it('lies whole on the table at frame 0, and fills the view', async () => {
    await walk.app.page.emulateMedia({ reducedMotion: 'reduce' });
    await walk.app.goTo('Motion');
    await author.press('z');
    const { share, bounds, height, width } = await pixels();
    const { left, right, top, bottom } = bounds(isFront);
    expect(bottom - top).toBeGreaterThan(0.6);
    expect(((right - left) * width) / ((bottom - top) * height)).toBeCloseTo(1, 1);
    // Only the thin lines of its check are paler.
    expect(share(isFront) / (right - left) / (bottom - top)).toBeGreaterThan(0.9);
    await author.press('h');
    expect((await pixels()).share(isFront)).toBeGreaterThan(0.1);
  });

  it('shows its two sides once it is folded, in either look', async () => {
    expect((await pixels()).share(isBack)).toBeLessThan(0.002);
    await walk.app.type('Frame', '175');
    for (const look of ['fabric', 'plain']) {
      const { share } = await pixels();
      expect(share(isFront), look).toBeGreaterThan(0.015);
      expect(share(isBack), look).toBeGreaterThan(0.015);
      await author.press('l');
    }
  });

  it('casts a shadow on the table, unless the look is plain', async () => {
    await walk.app.type('Frame', '55');
    /** Of the lower half, which is all table and towel. */
    async function shadedShare() {
      const { colors } = await pixels();
      const greys = colors
        .slice(colors.length / 2)
        .filter(([red, , blue]) => blue - red < 16 && red < 130);
      const lit = greys.map(([red]) => red).sort((a, b) => a - b)[greys.length >> 1];
      return greys.filter(([red]) => red < 0.85 * lit).length / greys.length;
    }
    expect(await shadedShare()).toBeGreaterThan(0.01);
    await author.press('l');
    expect(await shadedShare()).toBeLessThan(0.002);
    await author.press('l');
  });

  it('is smoothed on request, with its outline nearly where it was', async () => {
    const before = await pixels();
    await author.press('s');
    const after = await pixels();
    const changed = after.colors.filter(
      (color, at) => isCloth(color) !== isCloth(before.colors[at]),
    );
    const share = changed.length / after.colors.length / before.share(isCloth);
    expect(share).toBeGreaterThan(0.005);
    expect(share).toBeLessThan(0.2);
    await author.press('s');
  });

  it("is coloured by contact and by strain in Motion, in the legend's very colours", async () => {
    const { app } = walk;
    await app.button('Contact').click();
    await app.sees('Gap to an obstacle or a layer, mm');
    const contact = await pixels();
    for (const end of [0, -1])
      expect(contact.share((color) => hexOf(color) === COLOR_MAP.at(end))).toBeGreaterThan(0.003);
    await app.button('Strain').click();
    await app.sees('Strain, %');
    const { share } = await pixels();
    const map = new Set(COLOR_MAP);
    const colorful = share((color) => Math.max(...color) - Math.min(...color) > 40);
    expect(share((color) => map.has(hexOf(color))) / colorful).toBeGreaterThan(0.85);
    await author.expectAccessible();
    await app.button('Fabric').click();
  });

  it('zooms towards the cursor', async () => {
    const { app } = walk;
    const [left, right] = [
      await author.center('[data-grasp=left]'),
      await author.center('[data-grasp=right]'),
    ];
    await app.page.mouse.move(left.x, left.y);
    await app.page.mouse.wheel(0, -600);
    await expect
      .poll(async () => (await author.center('[data-grasp=right]')).x, PATIENCE)
      .toBeGreaterThan(right.x + 100);
    const after = await author.center('[data-grasp=left]');
    expect(Math.hypot(after.x - left.x, after.y - left.y)).toBeLessThan(2);
    await author.press('h');
  });

  it.each(['Inspect', 'Export'])('lies on both tables at frame 0 in %s', async (step) => {
    await walk.app.goTo(step);
    await walk.app.sees('RMS error at frame 0');
    const { share, bounds } = await pixels();
    expect(share(isFront)).toBeGreaterThan(0.03);
    expect(share(isLearnedFront) / share(isFront)).toBeCloseTo(1, 0);
    expect([bounds(isFront).right < 0.5, bounds(isLearnedFront).left > 0.5]).toEqual([true, true]);
  });

  it('has a huge score printed as a power of ten', async () => {
    const outside = new Database((await walk.service.project()).path);
    outside.exec(
      "UPDATE evaluations SET json = json_set(json, '$.longRollout.phys', 2610204762868, '$.longRollout.rms', 2610204762868)",
    );
    outside.close();
    await walk.app.goTo('Inspect');
    await walk.app.sees('2.61e12');
    expect(await walk.app.page.locator('body').innerText()).not.toMatch(/\d{10}/);
  });

  it.each(['Pose', 'Plan'])('keeps its table in %s', async (mode) => {
    await walk.app.goTo('Inspect');
    await walk.app.button(mode).click();
    const isTable = ([red, , blue]: Rgb) => red > 80 && Math.abs(blue - red) < 20;
    expect((await pixels()).share(isTable)).toBeGreaterThan(0.3);
  });

  it("wears the image of a mesh's own material the right way up, once it has the files", async () => {
    const { app } = walk;
    await author.press('l');
    await walk.service.client.post('closeProject', {});
    await author.chooseFiles('Import a mesh…', [
      { name: 'my flag.mtl', bytes: flagMtl('C:\\maps\\print.png') },
      { name: 'flag.obj', bytes: FLAG_OBJ },
    ]);
    await app.button('Import').click();
    await app.sees('takes its look from print.png');
    const print = stripedPng([220, 0, 0], [0, 220, 0]);
    await author.chooseFiles('Add texture files…', [{ name: 'print.png', bytes: print }]);
    await app.button('Add texture files…').waitFor({ state: 'detached' });
    await author.press('z');
    const isRed = ([red, green]: Rgb) => red > 150 && green < 40;
    await expect.poll(async () => (await pixels()).share(isRed), PATIENCE).toBeGreaterThan(0.02);
    const { bounds } = await pixels();
    const [red, green] = [bounds(isRed), bounds(([red, green]) => green > 150 && red < 40)];
    expect([
      red.bottom < 0.5,
      green.top > 0.5,
      red.right < 0.51,
      bounds(isFront).left > 0.49,
    ]).toEqual([true, true, true, true]);
  });
});
