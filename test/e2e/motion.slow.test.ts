import { describe, expect, it } from 'vitest';
import { HeldVertices, posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { resolveCloth } from '../../core/scene/resolve.ts';
import type { Keyframe, Scene } from '../../core/scene/schema.ts';
import { decodeTrack } from '../../core/service/api/binary.ts';
import type { Pixel } from '../../core/view/orbit-view.ts';
import { AuthorPage, openTinySheet } from './author-page.ts';
import { JOB_PATIENCE, PATIENCE, useWalk } from './walk.ts';

const LAST_FRAME = 120;

const keysOf = ({ sequences: [{ motion }] }: Scene): Keyframe[] =>
  'keys' in motion ? motion.keys : [];
const beside = ({ x, y }: Pixel, dx: number, dy = 0): Pixel => ({ x: x + dx, y: y + dy });

describe('the Motion step', () => {
  const walk = useWalk((service) =>
    openTinySheet(service, {
      grasps: [
        { name: 'left', vertices: [0] },
        { name: 'right', vertices: [4] },
        { name: 'hem', vertices: [21, 22, 23] },
      ],
      sequences: [{ name: 'wave', frames: LAST_FRAME + 1, motion: { kind: 'keyframes' } }],
    }),
  );
  const author = new AuthorPage(walk);
  const places = () =>
    author.stored((scene) =>
      keysOf(scene)
        .map(({ grasp, time }) => `${grasp} ${Math.round(60 * time)}`)
        .sort(),
    );
  const key = (grasp: string, frame: number) =>
    walk.app.button(`Key of ${grasp} at frame ${frame}`);
  const shownFrame = () =>
    expect.poll(async () => Number(await walk.app.field('Frame').inputValue()), PATIENCE);

  async function onTimeline(frame: number, down = 12): Promise<Pixel> {
    const { x = 0, y = 0, width = 0 } = (await author.find('[data-timeline]').boundingBox()) ?? {};
    return { x: x + (width * frame) / LAST_FRAME, y: y + down };
  }

  async function turnRing(degrees: number): Promise<void> {
    // From above, the Z ring is a circle that starts at +X and runs anticlockwise.
    const shares = [45, 45 + degrees / 2, 45 + degrees].map((angle) => angle / 360);
    const pixels = await Promise.all(
      shares.map((share) => author.alongPath('[data-ring=z] path', share)),
    );
    await author.drag(pixels, { holding: 'Control' });
  }

  it('moves two grasps together with the gizmo, and previews the cloth', async () => {
    const { app } = walk;
    await app.goTo('Motion');
    await author.drag([await onTimeline(10), await onTimeline(60)]);
    await shownFrame().toBe(60);
    await author.find('[data-grasp=left]').click();
    await author.find('[data-grasp=right]').click({ modifiers: ['Shift'] });
    await app.dragBy(author.find('[data-gizmo=z]'), 0, -30);
    await places().toEqual(['left 60', 'right 60']);
    const [left, right] = keysOf(await author.scene());
    expect(left.offset).toEqual(right.offset);
    expect([left.offset[0], left.offset[1], left.offset[2] > 0.05]).toEqual([0, 0, true]);

    await app.sees('Preview, low accuracy.');
    expect((await walk.service.project()).sequences[0].status).toBe('empty');
    await author.expectAccessible();
    await author.press('q');
    await app.sees('the cloth is shown at rest');
  });

  it('turns a grasp of many vertices as a rigid body, and several grasps about their centre', async () => {
    const { app, service } = walk;
    await app.outlineRow('hem').click();
    await author.press('z', 'r');
    await turnRing(90);
    await author
      .stored((scene) => keysOf(scene).at(-1))
      .toMatchObject({ grasp: 'hem', rotation: [0, 0, 90] });
    const track = decodeTrack(await service.client.get('track', { sequence: 'wave' }));
    const cloth = resolveCloth(await author.scene(), () => new Uint8Array());
    const hem = new HeldVertices(cloth).targets(posesAt(track, 60)).subarray(6);
    expect([...hem]).toEqual(
      [0.5, 0.75, 0, 0.5, 1, 0, 0.5, 1.25, 0].map((value) => expect.closeTo(value, 9)),
    );
    await author.press('Control+z');

    await app.button('Lane of left').click();
    await app.button('Lane of right').click({ modifiers: ['Shift'] });
    await turnRing(90);
    await author
      .stored((scene) =>
        keysOf(scene).map(({ offset, rotation }) => [offset[0], offset[1], rotation?.[2]]),
      )
      .toEqual([
        [0.5, -0.5, 90],
        [-0.5, 0.5, 90],
      ]);
    await author.press('h');
    await author.expectAccessible();
    await author.press('Control+z', 'g', 'y');
  });

  it('drags a key and a path in the viewport', async () => {
    await author.drag([await onTimeline(0)]);
    const start = await author.center('[data-key="left 60"]');
    const height = keysOf(await author.scene())[0].offset[2];
    await author.drag([start, beside(start, 0, -50)]);
    const lifts = () =>
      author.stored((scene) =>
        keysOf(scene)
          .map(({ grasp, offset }) => [grasp, offset[2] > height + 0.05])
          .sort(),
      );
    await lifts().toEqual([
      ['left', true],
      ['right', false],
    ]);

    await author.drag([await onTimeline(0)]);
    const halfway = await author.alongPath('[data-path=left] path', 0.5);
    await author.drag([halfway, beside(halfway, 60)]);
    await places().toEqual(['left 30', 'left 60', 'right 60']);
    expect(keysOf(await author.scene())[0].offset[0]).toBeGreaterThan(0.05);
  });

  it('moves, copies, eases and deletes keys in the timeline', async () => {
    const { app } = walk;
    await author.drag([await onTimeline(50, 30), await onTimeline(70, 70)], { holding: 'Shift' });
    await author.drag([await app.centerOf(key('left', 60)), await onTimeline(70, 40)]);
    await places().toEqual(['left 30', 'left 70', 'right 70']);
    await author.drag([await app.centerOf(key('left', 70)), await onTimeline(90, 40)], {
      holding: 'Alt',
    });
    await places().toEqual(['left 30', 'left 70', 'left 90', 'right 70', 'right 90']);
    await app.choose('Easing', 'Ease out');
    await author
      .stored((scene) => keysOf(scene).map(({ easing }) => easing))
      .toEqual(['smooth', 'smooth', 'smooth', 'ease-out', 'ease-out']);

    await key('left', 30).click();
    await author.press('Control+c');
    await author.drag([await onTimeline(110)]);
    await author.press('Control+v');
    await author
      .stored((scene) => keysOf(scene).at(-1))
      .toEqual({ ...keysOf(await author.scene())[0], time: 110 / 60 });
    await key('left', 90).click({ modifiers: ['Shift'] });
    await author.press('Delete');
    await places().toEqual(['left 30', 'left 70', 'right 70', 'right 90']);
  });

  it('zooms the timeline, and plays once or in a loop', async () => {
    const { app } = walk;
    const anchor = await app.centerOf(key('right', 90));
    await app.page.mouse.move(anchor.x, anchor.y);
    await app.page.mouse.wheel(0, -500);
    await key('left', 30).waitFor({ state: 'detached' });
    expect((await app.centerOf(key('right', 90))).x).toBeCloseTo(anchor.x, -1);
    await app.button('Show the whole timeline').click();
    await key('left', 30).waitFor();

    await author.drag([await onTimeline(110)]);
    await author.press('Space');
    await shownFrame().toBeLessThan(100);
    await author.press('Space');
    await app.button('Loop').click();
    await author.drag([await onTimeline(100)]);
    await author.press('Space');
    await app.button('Play').waitFor();
    await shownFrame().toBe(LAST_FRAME);
  });

  it('follows the slider of each generator as it is dragged', async () => {
    const { app } = walk;
    const motion = () => author.stored(({ sequences }) => sequences[0].motion);
    const path = () => author.find('[data-path=left] path').first().getAttribute('d');
    await author.press('h');
    for (const [title, kind, label, parameter] of [
      ['Twist', 'back-and-forth', 'Angle', 'amplitude'],
      ['Circle', 'circle', 'Radius', 'radius'],
      ['Lift', 'lift', 'Height', 'height'],
      ['Random shake', 'random', 'Amplitude', 'amplitude'],
      ['Swing', 'swing', 'Angle', 'angle'],
      ['Stretch', 'stretch', 'Slack', 'slack'],
    ]) {
      await app.choose('Kind', title);
      await motion().toMatchObject({ kind });
      const [before, drawn] = [await author.scene(), await path()];
      const slider = await app.centerOf(app.field(`${label} slider`));
      await author.drag([slider, beside(slider, 12)], {
        async meanwhile() {
          expect(await path()).not.toBe(drawn);
          expect(await author.scene()).toEqual(before);
        },
      });
      await motion().not.toEqual(before.sequences[0].motion);
      await motion().toMatchObject({ [parameter]: Number(await app.field(label).inputValue()) });
    }
  });

  it('warns of a motion that would overstretch the cloth', async () => {
    const { app } = walk;
    await app.type('Pull', '0.3');
    await app.sees('"left" and "hem" stretch the cloth by 32% at frame 120');
    await app
      .field('Outline')
      .getByRole('img', { name: /stretch the cloth by 32%/ })
      .waitFor();
    await author.drag([await onTimeline(0)]);
    await app.button('Show that frame').click();
    await shownFrame().toBe(LAST_FRAME);
    await author.press('q');
    await app.sees('Preview, low accuracy.');
    await author.expectAccessible();
    await app.choose('Kind', 'Swing');
    await app.button('Show that frame').waitFor({ state: 'detached' });
  });

  it('makes a dataset of distinct variations, of the size that it foretold', async () => {
    const { app, service } = walk;
    await app.button('Make a dataset…').click();
    for (const [label, value] of [
      ['Sequences', '5'],
      ['For testing', '1'],
    ]) {
      await app.field(label).fill(value);
      await app.field(label).press('Enter');
    }
    await app.sees('4 to train on, 1 to test');
    await app.sees(/About \d+ s on \d+ core/);
    // 605 frames of 25 vertices and a residual, in float64.
    await app.sees('0.37 MB for 605 frames');
    await author.expectAccessible();
    await app.button('Add and simulate').click();
    await app.button('Continue to Train').waitFor({ timeout: JOB_PATIENCE });

    const { scene, sequences } = await service.project();
    expect(scene.sequences.map(({ role }) => role)).toEqual([
      'train',
      'train',
      'train',
      'train',
      'test',
    ]);
    expect(new Set(sequences.map(({ inputHash }) => inputHash)).size).toBe(5);
    expect(sequences.map(({ framesDone }) => framesDone)).toEqual(Array(5).fill(LAST_FRAME + 1));
    expect(await app.page.getByText('Preview, low accuracy.').count()).toBe(0);
    await author.expectAccessible();
    await author.press('Control+z');
    await author.stored((each) => each.sequences.length).toBe(1);
  });
});
