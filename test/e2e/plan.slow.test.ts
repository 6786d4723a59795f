import { describe, expect, it } from 'vitest';
import { accessibilityFaults } from './accessibility.ts';
import { openSmallTowel, runJob } from './small-towel.ts';
import { JOB_PATIENCE, useWalk } from './walk.ts';

describe('planning a motion in the window', () => {
  const walk = useWalk(async (service) => {
    await openSmallTowel(service);
    const settings = { latent: 16, hidden: 32, 'steps.dynamics': 400, 'data.multiple': 1 };
    await runJob(service, { kind: 'train', name: 'first', preset: 'auto', settings });
  });
  const sequences = async () => (await walk.service.project()).scene.sequences;

  it('takes a vertex to where it is dragged', async () => {
    const { app } = walk;
    await app.goTo('Inspect');
    await app.button('Plan').click();
    await app.type('Time', '2');
    await app.sees(/The cloth after 2 s/);
    const { x, y } = await app.centerOf(app.field('Targets'));
    await app.page.mouse.click(x, y + 65);
    const target = app.button(/^Target of vertex \d+ at 2 s/);
    await app.dragBy(target, 30, 0);
    await app.type('Tolerance', '0.04');
    await app.button('Plan the motion').click();
    await app.sees('plan-1 reaches the goal.', JOB_PATIENCE);
    await app.sees(/mm away/);
    expect((await sequences()).at(-1)).toMatchObject({
      name: 'plan-1',
      motion: { kind: 'keyframes' },
    });
    expect(await accessibilityFaults(app.page)).toEqual([]);
  });

  it('says that a goal is unreachable, and undoes that plan', async () => {
    const { app } = walk;
    await app.type('Position Z', '5');
    await app.button('Plan the motion').click();
    await app.sees(/The goal is unreachable/, JOB_PATIENCE);
    await app.button(/^Undo plan a motion/).click();
    await expect.poll(async () => (await sequences()).at(-1)?.name).toBe('plan-1');
  });

  it('exports its poses', async () => {
    const { app } = walk;
    await app.goTo('Export');
    await app.choose('Sequence', 'plan-1 (test)');
    await app.button('Poses').click();
    const { name, bytes } = await app.download('Export poses');
    expect(name).toBe('plan-1-poses.csv');
    const rows = bytes.toString().trim().split('\r\n');
    expect(rows[0]).toMatch(/^time,left_x,.*,right_closed$/);
    expect(rows.length - 1).toBe((await sequences()).at(-1)?.frames);
  });
});
