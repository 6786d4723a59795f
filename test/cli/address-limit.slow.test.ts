// The command under a real `ulimit -v`.
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../../build/tools.ts';
import { ServiceClient } from '../../core/service/api/client.ts';
import { runJob } from '../e2e/small-towel.ts';
import { frameBytes } from '../jobs/stored-frames.ts';
import { firstLineOf, outputOf, start } from '../package/processes.ts';
import { writeInputs } from '../package/whole-job.ts';
import { temporaryFolder, writeScene } from '../project/fixtures.ts';
import { TINY_FLAGS } from './selvage.ts';

const INSTALLED = path.join(ROOT, 'build/selvage.js');
/** As Slurm's jobs start it. */
const DIRECT = path.join(ROOT, 'dist/core/cli/main.js');

function under(gibibytes: number | undefined, cwd: string, ...args: string[]) {
  const limit = gibibytes === undefined ? '' : `ulimit -v ${gibibytes * 2 ** 20} &&`;
  const env = { ...process.env, NODE_OPTIONS: undefined, SELVAGE_PROJECTS: cwd };
  return start(['/bin/sh', '-c', `${limit} exec "$@"`, 'sh', process.execPath, ...args], {
    cwd,
    env,
  });
}

describe.skipIf(process.platform !== 'linux')('under ulimit -v', () => {
  test.each([
    [16, INSTALLED],
    [16, DIRECT],
    [4, DIRECT],
  ])(
    '%i GB is enough to simulate and train, with many threads asked for: %s',
    async (limit, entry) => {
      const folder = temporaryFolder();
      await writeInputs(folder);
      const run = (...args: string[]) => outputOf(under(limit, folder, entry, ...args));
      await run('new', 'p.selvage', '--scene', 'scene.json');
      expect(await run('simulate', 'p.selvage', '--threads=64')).toContain('120 frames');
      expect(await run('train', 'p.selvage', '--name=m', '--threads=64', ...TINY_FLAGS)).toContain(
        'Trained',
      );
    },
  );

  test("the service's jobs run too, and give the frames that they give with no limit", async () => {
    const folder = temporaryFolder();
    const scene = writeScene(folder);
    for (const args of [
      ['new', 'free.selvage', '--scene', scene],
      ['new', 'p.selvage', '--scene', scene],
      ['simulate', 'free.selvage'],
    ]) {
      await outputOf(under(undefined, folder, DIRECT, ...args));
    }
    const serving = under(16, folder, DIRECT, 'serve', 'p.selvage', '--json');
    const client = new ServiceClient(JSON.parse(await firstLineOf(serving)).url);
    await runJob({ client }, { kind: 'simulate' });
    const [limited, free] = ['p', 'free'].map((name) =>
      frameBytes(path.join(folder, `${name}.selvage`)),
    );
    expect(limited).not.toEqual([]);
    expect(limited).toEqual(free);
  });

  test('2 GB is refused, with the cause', async () => {
    const { errors } = under(
      2,
      temporaryFolder(),
      INSTALLED,
      'new',
      'p.selvage',
      '--example=towel',
    );
    expect(await errors).toMatch(/^error: The address space is limited to 2 GB \(ulimit -v\).*\n$/);
  });

  test('memory that cannot be reserved is explained', async () => {
    const source = `
      import { describeFailure } from './dist/core/project/file-errors.js';
      try { new WebAssembly.Memory({ initial: 65536 }); } catch (error) { console.log(describeFailure(error)); }`;
    const line = await outputOf(under(4, ROOT, '--input-type=module', '-e', source));
    expect(line).toMatch(/^The address space is limited to 4 GB.*--disable-wasm-trap-handler/);
  });
});
