// Real `submit` processes, each held inside a stand-in for sbatch until the test lets it go.
import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { commandIn } from '../cli/selvage.ts';
import { sheetProjectFile } from '../project/fixtures.ts';
import { BUILT_COMMAND } from '../safety/built.ts';
import { fakeSlurm } from './fake-slurm.ts';

function setUp() {
  const [slurm, file] = [fakeSlurm(), realpathSync(sheetProjectFile({}, 10))];
  const { start } = commandIn(path.dirname(file), BUILT_COMMAND);
  return {
    slurm,
    release: slurm.holdSbatch(),
    lock: `${file}.slurm.lock`,
    submit: () => start('submit', file),
  };
}

describe.skipIf(process.platform === 'win32')('submissions at the same time', () => {
  test('one goes through, and the others are refused while it runs', async () => {
    const { slurm, release, lock, submit } = setUp();
    const refusals: string[] = [];
    const endings = [submit(), submit(), submit()].map(async ({ ended }) => {
      const { code, stderr } = await ended;
      if (code !== 0) refusals.push(stderr);
      return code;
    });
    await vi.waitFor(() => expect(refusals.length + slurm.calls('sbatch').length).toBe(3), 60_000);
    release();
    expect((await Promise.all(endings)).sort()).toEqual([0, 1, 1]);
    expect(refusals).toEqual(Array(2).fill(expect.stringContaining('another "submit"')));
    expect(slurm.calls('sbatch')).toHaveLength(2);
    expect(existsSync(lock)).toBe(false);
  });

  test('one that is killed leaves its file, but no lock', async () => {
    const { slurm, release, lock, submit } = setUp();
    const { child, ended } = submit();
    await vi.waitFor(() => expect(slurm.calls('sbatch')).toHaveLength(1), 60_000);
    child.kill('SIGKILL');
    await ended;
    expect(existsSync(lock)).toBe(true);
    release();
    expect(await submit().ended).toMatchObject({ code: 0 });
    expect(existsSync(lock)).toBe(false);
  });
});
