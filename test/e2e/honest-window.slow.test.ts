import { describe, expect, it } from 'vitest';
import { TargetShape } from '../../core/control/shape-error.ts';
import { exampleScene } from '../../core/examples/examples.ts';
import { robotScene } from '../../core/examples/robot-scene.ts';
import { POSE_SIZE } from '../../core/scene/pose.ts';
import { decodeTrack } from '../../core/service/api/binary.ts';
import { formatNumber } from '../../renderer/ui/format.ts';
import { markFrames } from './canvas-frames.ts';
import { AuthorPage, openTinySheet } from './author-page.ts';
import { robotLog } from './napkin.ts';
import { decodePng, type Rgb, viewportPixels } from './pixels.ts';
import { runJob } from './small-towel.ts';
import { PATIENCE, useWalk } from './walk.ts';

const STILL = [{ name: 'move', frames: 60, motion: { kind: 'keyframes' as const, keys: [] } }];

describe('what the window says and does', () => {
  const walk = useWalk();
  const author = new AuthorPage(walk);
  const count = (selector: string) => expect.poll(() => author.find(selector).count(), PATIENCE);

  async function openSheet(changes: Parameters<typeof openTinySheet>[1], step = 'Motion') {
    await walk.service.client.post('closeProject', {});
    await walk.app.button('New square sheet').waitFor();
    await openTinySheet(walk.service, changes);
    await walk.app.outlineRow('move').waitFor();
    await walk.app.goTo(step);
  }

  it('gives each varied fold the values that are simulated, with its seed', async () => {
    const { app, service } = walk;
    await app.button(/^Fold a towel/).click();
    await app.goTo('Motion');
    await author.press('q');
    for (const seed of [1, 2]) {
      await app.outlineRow(`fold-0${seed}`).click();
      await app.sees(`As simulated, with seed ${seed}`);
      const { poses, closed = [] } = decodeTrack(
        await service.client.get('track', { sequence: `fold-0${seed}` }),
      );
      const [x, y] = poses.subarray(-2 * POSE_SIZE);
      const text = await app.field('As simulated').innerText();
      expect(text).toContain(`${formatNumber(Math.hypot(x, y))} m`);
      expect(text).toContain(`${formatNumber((180 * Math.atan2(y, x)) / Math.PI)}°`);
      expect(Number(/([\d.]+) s/.exec(text)?.[1])).toBeCloseTo([...closed].indexOf(0) / 120, 1);
    }
    await author.press('q');
  });

  it('opens all grasps with the hand, or one after the other, and draws them open', async () => {
    const { app } = walk;
    await openSheet({ sequences: STILL });
    const opened = () =>
      author.stored(({ sequences }) =>
        sequences[0].grips?.map(({ grasp, closed }) => [grasp, closed]),
      );
    const mover = (name: string) => app.field('Grasps that move').getByRole('button', { name });
    await app.type('Frame', '30');
    await app.button('Open the grasps here').click();
    await count('.marker.open .jaws').toBe(2);
    await app.button('Close the grasps here').click();
    await opened().toBeUndefined();

    await mover('left').click();
    await app.button('Open the grasp here').click();
    await count('.marker.open .jaws').toBe(1);
    await mover('right').click();
    await app.button('Open the grasps here').click();
    await opened().toEqual([
      ['left', false],
      ['right', false],
    ]);
    await app.type('Frame', '29');
    await count('.marker.closed').toBe(2);
  });

  it('takes a key by its place in the world, and snaps it to a surface', async () => {
    const { app } = walk;
    await openSheet({ sequences: STILL, obstacles: [{ kind: 'floor', height: -0.4 }] });
    const offset = () =>
      author.stored(({ sequences: [{ motion }] }) => 'keys' in motion && motion.keys[0]?.offset);
    await app.type('Frame', '50');
    await app.field('Grasps that move').getByRole('button', { name: 'right' }).click();
    expect(await app.field('Position X').inputValue()).toBe('1');
    await app.type('Position X', '0.75');
    await offset().toEqual([-0.25, 0, 0]);
    await app.button('Snap to the nearest surface').click();
    await offset().toEqual([-0.25, 0, -0.397]);

    await app.type('Position Z', '0.1');
    const from = await author.center('[data-gizmo=free]');
    const to = { x: from.x - 60, y: from.y + 40 };
    await author.drag([from, to], { holding: 'Control' });
    await offset().toEqual([expect.any(Number), expect.any(Number), -0.397]);
    const landed = await author.center('[data-gizmo=free]');
    expect(Math.hypot(landed.x - to.x, landed.y - to.y)).toBeLessThan(3);
  });

  it('draws a floor where its keys have taken it, and turned as they say', async () => {
    const keys = [
      { time: 0.4, offset: [0, 0, 0.3] },
      { time: 0.8, offset: [0, 0, 0.3], rotation: [-20, 0, 0] },
    ];
    await openSheet({ sequences: STILL, obstacles: [{ kind: 'floor', height: -0.8, keys }] });
    await runJob(walk.service, { kind: 'simulate' });
    await author.press('x');
    /** The first rows that show more than the background, at the left and the right of the hanging cloth. */
    async function horizon(frame: number) {
      await walk.app.type('Frame', String(frame));
      const { colors, width } = await viewportPixels(walk.app);
      return [0.08, 0.8].map((share) => {
        const column = colors.filter((_, at) => at % width === Math.round(share * width));
        return column.findIndex(([red]) => red > column[0][0] + 8);
      });
    }
    const [atRest, raised, tilted] = [await horizon(0), await horizon(24), await horizon(48)];
    expect(atRest[0] - raised[0]).toBeGreaterThan(25);
    expect(Math.abs(raised[1] - raised[0])).toBeLessThan(25);
    expect(tilted[1] - tilted[0]).toBeGreaterThan(100);
  });

  it('draws a playing cloth at every paint', async () => {
    const { app, service } = walk;
    // Faster than any screen, so that every paint has a new frame to show.
    await openSheet({ frameRate: 240, sequences: [{ ...STILL[0], frames: 241 }] });
    await runJob(service, { kind: 'simulate' });
    await app.sees('241 of 241 frames');
    await app.button('Play').click();
    await app.drawn();
    await app.page.evaluate(markFrames);
    const drawn = await app.page.evaluate(`(async () => {
      framesDrawn = 0;
      for (let paint = 0; paint < 30; paint++) await new Promise(requestAnimationFrame);
      return framesDrawn;
    })()`);
    expect(drawn).toBeGreaterThan(25);
  });

  it('changes nothing when vertices are only selected', async () => {
    const { app, service } = walk;
    await openSheet({ sequences: STILL }, 'Cloth');
    await runJob(service, { kind: 'simulate' });
    const before = await author.scene();
    await author.press('z');
    await author.drag([await author.fromAbove([0.5, 0.5, 0])]);
    await app.sees('1 vertex selected');
    await author.expectAccessible();
    for (const tool of ['b', 'c']) {
      await author.press(tool);
      await author.drag([
        await author.fromAbove([0.2, 0.2, 0]),
        await author.fromAbove([0.8, 0.8, 0]),
      ]);
      await app.sees(`${tool === 'b' ? 9 : 3} vertices selected`);
    }
    await author.press('v');
    expect(await service.project()).toMatchObject({
      scene: before,
      sequences: [{ status: 'done' }],
    });
  });

  it('undoes after a reload, and restores a custom fabric with its frames', async () => {
    const { app, service } = walk;
    const { material } = await author.scene();
    await app.choose('Fabric', 'Denim');
    await app.type('Density', '123');
    await app.page.reload();
    await app.button('Undo change material').click();
    await author.stored((scene) => scene.material).toEqual({ fabric: 'denim' });
    await app.button('History…').click();
    const versions = app.field('Versions').getByRole('listitem');
    await expect.poll(() => versions.count(), PATIENCE).toBe(4);
    expect(await versions.first().innerText()).toContain('material.density');
    await author.expectAccessible();
    await versions.nth(2).getByRole('button', { name: 'Restore' }).click();
    await app.sees('restore version 2');
    await app.button('Close').click();
    expect(await service.project()).toMatchObject({
      scene: { material },
      sequences: [{ status: 'done' }],
    });
  });

  it('offers neither to simulate nor to train a cloth that nothing holds', async () => {
    const { app, service } = walk;
    await openSheet({
      grasps: [],
      sequences: [{ name: 'move', frames: 200, motion: { kind: 'still' } }],
    });
    await app.sees('Nothing holds the cloth, so it would only fall');
    expect(await app.button('Simulate').count()).toBe(0);
    await runJob(service, { kind: 'simulate' });
    await app.sees('200 of 200 frames');
    expect(await app.button('Continue to Train').count()).toBe(0);
    // The camera does not follow it down.
    expect((await viewportPixels(app)).share(([red, , blue]) => blue - red > 80)).toBeGreaterThan(
      0.01,
    );
    await app.button('Back to Cloth').click();
    await app.sees('Click a vertex to select');
  });

  it('draws the grasps on a preview that has not reached the playhead', async () => {
    const { app } = walk;
    // A preview ends after a minute, so it lags for as long as the playhead is beyond that.
    const keys = ['left', 'right'].flatMap((grasp) =>
      [61, 70].map((time) => ({
        grasp,
        time,
        offset: [0, 0, time > 61 ? 1 : 0] as [number, number, number],
      })),
    );
    await openSheet({
      sequences: [{ name: 'move', frames: 4300, motion: { kind: 'keyframes', keys } }],
    });
    await app.type('Frame', '4250');
    await app.sees(/It has only reached frame 3[56]\d\d/);
    const { bounds, height } = await viewportPixels(app);
    const { y: paneTop = 0 } = (await app.field('Viewport').boundingBox()) ?? {};
    const clothTop = paneTop + height * bounds(([red]: Rgb) => red > 95).top;
    expect(Math.abs((await author.center('[data-grasp=left]')).y - clothTop)).toBeLessThan(6);
    expect((await author.center('[data-gizmo=free]')).y).toBeLessThan(clothTop - 60);
  });

  it("shows a robot's task: the hands, the target shape and the error", async () => {
    const { app, service } = walk;
    const sequences = exampleScene('robot-bent')
      .sequences.slice(2, 3)
      .map((one) => ({ ...one, name: 'move' }));
    await openSheet(robotScene(7, sequences));
    await runJob(service, { kind: 'simulate' });
    await app.sees('the task begins at frame 150');
    await app.type('Frame', '250');
    const [target, shape] = await Promise.all(
      [150, 250].map(
        async (first) =>
          new Float32Array(
            await service.client.get('frames', { sequence: 'move', first, count: 1 }),
          ),
      ),
    );
    await app.sees(
      `shape error ${formatNumber(Number(new TargetShape(target).error(shape).toFixed(1)))} mm`,
    );
    await count('.marker.hand').toBe(2);
    expect((await author.find('[data-target-shape]').boundingBox())?.width).toBeGreaterThan(200);
  });

  it('lets no key or label lie on a gripper', async () => {
    const { app, service } = walk;
    await service.client.post('createFromExample', { example: 'robot-twisted' });
    await app.outlineRow('controller-recorded').click();
    await app.goTo('Motion');
    await app.type('Frame', '200');
    await count('[data-key]').toBeGreaterThan(3);
    const covered = await app.page.evaluate(() => {
      const boxes = (selector: string) =>
        [...document.querySelectorAll(selector)].map((one) => one.getBoundingClientRect());
      return boxes('[data-grasp]').filter(({ x, y, width, height }) =>
        boxes('[data-key], .marker text').some(
          (over) =>
            Math.abs(over.x + over.width / 2 - x - width / 2) < over.width / 2 + 4 &&
            Math.abs(over.y + over.height / 2 - y - height / 2) < over.height / 2 + 4,
        ),
      ).length;
    });
    expect([covered, await author.find('.marker text').count()]).toEqual([0, 4]);
  });

  it("keeps the project's name readable in a small window, while a job runs", async () => {
    const { app, service } = walk;
    const { id } = await service.client.post('startJob', { kind: 'simulate' });
    await app.page.setViewportSize({ width: 1024, height: 700 });
    await app.field('Current job').waitFor();
    const name = app.page.getByRole('heading', { name: 'robot-twisted' });
    expect(await name.evaluate((heading) => heading.scrollWidth - heading.clientWidth)).toBe(0);
    await service.client.post('cancelJob', { id });
  });

  it('leaves no hole in the viewport beside a dialog that scrolls', async () => {
    const { app } = walk;
    await openSheet({ sequences: STILL });
    await app.drawn();
    await author.chooseFiles('Import motion (CSV)…', [{ name: 'log.csv', bytes: robotLog() }]);
    const dialog = app.page.getByRole('dialog');
    expect(await dialog.evaluate((box) => box.scrollHeight > box.clientHeight)).toBe(true);
    await app.drawn();
    const { data, width } = await decodePng(app, await app.page.screenshot());
    const [left, right] = [400, 560].map((x) => data[4 * (42 * width + x)]);
    expect(Math.abs(left - right)).toBeLessThan(6);
    await app.button('Cancel').click();
  });

  it('takes an error away with its project', async () => {
    const { app, service } = walk;
    await openSheet({ sequences: STILL });
    await author.chooseFiles('Import motion (CSV)…', [{ name: 'empty.csv', bytes: '' }]);
    await app.page.getByRole('alert').waitFor();
    await service.client.post('closeProject', {});
    await app.button('New square sheet').waitFor();
    expect(await app.page.getByRole('alert').count()).toBe(0);
  });
});
