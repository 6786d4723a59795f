import { copyFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeEach, expect, test, vi } from 'vitest';
import { parseShard } from '../../core/cli/commands/simulate.ts';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { fakeSlurm } from '../jobs/fake-slurm.ts';
import { frameBytes } from '../jobs/stored-frames.ts';
import { makeFolder, removeFolder, sheetProject, sheetProjectFile } from '../project/fixtures.ts';
import { commandIn } from './selvage.ts';

const FRAMES = 10;

// Most of each command's time here would go on compiling it.
const compileCache = makeFolder();
beforeEach(() => void vi.stubEnv('NODE_COMPILE_CACHE', compileCache));
afterAll(() => removeFolder(compileCache));

test.each(['0/2', '3/2', '1/0', '2', '1.5/2', '1/2/3', '1/10001'])(
  '--shard %s is refused',
  (text) => {
    expect(() => parseShard(text)).toThrow('I from 1 to N');
  },
);

test('simulate --shard on copies, then merge, gives the frames of one run', async () => {
  const file = sheetProjectFile({}, FRAMES);
  const folder = path.dirname(file);
  const { json } = commandIn(folder);
  for (const index of [1, 2]) {
    copyFileSync(file, path.join(folder, `${index}.selvage`));
    const { frames } = await json(`simulate ${index}.selvage --shard ${index}/2 --threads 1`);
    expect(frames).toBe((index === 1 ? 2 : 1) * FRAMES);
  }
  expect(await json('merge sheet.selvage 1.selvage 2.selvage')).toMatchObject({
    frames: 3 * FRAMES,
  });
  const whole = sheetProject({}, FRAMES);
  await simulate(whole, undefined, { threads: 1 });
  expect(frameBytes(file)).toEqual(frameBytes(whole.path));
});

test.skipIf(process.platform === 'win32')('submit --dry-run prints the chain of jobs', async () => {
  const [slurm, file] = [fakeSlurm(), sheetProjectFile({}, FRAMES)];
  const { text } = commandIn(path.dirname(file));
  expect(await text('submit sheet.selvage --name first --dry-run --sbatch=--qos=long')).toMatch(
    /^sbatch .*--array=1-3.*--qos=long.*afterok:SIMULATE_ID.*afterok:MERGE_ID.*--name=first/ms,
  );
  expect(slurm.calls('sbatch')).toEqual([]);
});
