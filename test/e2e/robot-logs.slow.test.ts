import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { decodeTrack } from '../../core/service/api/binary.ts';
import { motiveLog, numpyLog } from '../support/robot-logs.ts';
import { AuthorPage, openTinySheet } from './author-page.ts';
import { useWalk } from './walk.ts';

describe("a robot's log in the window", () => {
  const walk = useWalk((service) =>
    openTinySheet(service, { grasps: [{ name: 'hand', vertices: [0, 1] }] }),
  );
  const author = new AuthorPage(walk);
  const inDialog = (label: string) =>
    walk.app.page.getByRole('dialog').getByLabel(label, { exact: true });
  const trackOf = async (sequence: string) =>
    decodeTrack(await walk.service.client.get('track', { sequence }));

  async function drop(name: string, text: string): Promise<void> {
    await walk.app.outlineRow('hand').waitFor();
    writeFileSync(path.join(walk.folder, name), text);
    await author.drop([path.join(walk.folder, name)]);
  }

  it('finds the position, the quaternion and the gripper', async () => {
    await drop('arm.txt', numpyLog());
    await walk.app.sees('61 frames, 1 s, from 26 rows');
    const fields = ['time', 'hand', 'hand turn', 'hand gripper', 'Closed when', 'Threshold'];
    expect(await Promise.all(fields.map((label) => inDialog(label).inputValue()))).toEqual([
      ...['0', '1, 2, 3', '5, 6, 7, 4', '8', 'below', '0.041'],
    ]);
    await walk.app.page.getByRole('cell', { name: '0.404', exact: true }).waitFor();
    await author.expectAccessible();
  });

  it('imports them, and warns of a quaternion in the wrong order until it is mended', async () => {
    const { app } = walk;
    const choose = (order: string) =>
      inDialog('Use of column 4').selectOption({ label: `hand: quaternion ${order} from here` });
    await choose('X, Y, Z, W');
    await app.sees('does not end with its w');
    await choose('W, X, Y, Z');
    await app.page.getByText('does not end with its w').waitFor({ state: 'detached' });
    await app.button('Import').click();
    await app.outlineRow('arm-1').waitFor();
    const track = await trackOf('arm-1');
    expect(posesAt(track, 60)[5]).toBeCloseTo(Math.SQRT1_2, 9);
    expect(track.closed?.indexOf(0)).toBe(32);
  });

  it("takes OptiTrack's unit and axes", async () => {
    await drop('take.csv', motiveLog());
    await walk.app.sees('Y is taken as up');
    await walk.app.sees('61 frames, 1 s, from 26 rows');
    expect(await inDialog('File unit').inputValue()).toBe('0.001');
    expect(await inDialog('hand turn').inputValue()).toBe('2, 3, 4, 5');
  });

  it('asks for the rate of a log without time, and shows the warnings of a sequence', async () => {
    const { app } = walk;
    await app.button('Cancel').click();
    const rows = Array.from({ length: 51 }, (_, row) => `0,0,${row / 500},0,0,${row}`);
    await drop('bare.csv', ['x,y,z,roll,pitch,yaw', ...rows].join('\n'));
    await app.sees('give "rate" if the table has no time');
    await inDialog('Time unit').selectOption('rate');
    await inDialog('Its rate').fill('50');
    await inDialog('Its rate').press('Enter');
    await inDialog('Relative').selectOption('true');
    await app.sees('61 frames, 1 s, from 51 rows');
    await app.button('Import').click();
    await app.field('Warnings').getByText('"roll", "pitch", "yaw" look like a rotation').waitFor();
    await app
      .outlineRow('bare-1')
      .getByRole('img', { name: /look like a rotation/ })
      .waitFor();
    await author.expectAccessible();
  });

  it('drops the warning once the turn is declined', async () => {
    await walk.app.type('hand turn', 'none');
    await walk.app.field('Warnings').waitFor({ state: 'detached' });
    expect((await walk.service.project()).warnings).toEqual([]);
  });
});
