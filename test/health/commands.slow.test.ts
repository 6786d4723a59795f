import path from 'node:path';
import { expect, test } from 'vitest';
import { EXAMPLES } from '../../core/examples/examples.ts';
import { createFromScene } from '../../core/jobs/projects/create.ts';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { commandIn, TINY_FLAGS } from '../cli/selvage.ts';
import { openProject, sheetProjectFile, temporaryFolder } from '../project/fixtures.ts';
import { THROUGH_TABLE } from './through-table.ts';

test('each command that makes or uses faulty frames says so', async () => {
  const selvage = commandIn(path.dirname(sheetProjectFile(THROUGH_TABLE)));
  for (const words of [
    'simulate sheet.selvage',
    'status sheet.selvage',
    'export sheet.selvage --sequence through --out through.npy',
    `train sheet.selvage --name m --backend wasm ${TINY_FLAGS.join(' ')}`,
    'export sheet.selvage --model m --out m.safetensors',
    'import sheet.selvage through.npy --name other',
  ]) {
    const { code, stdout, stderr } = await selvage.start(words, '--json').ended;
    expect(code, stderr).toBe(0);
    const [{ sequence, kind, frame, message, place }] = JSON.parse(stdout).problems;
    expect([kind, place.length]).toEqual(['grasp-in-obstacle', 3]);
    expect(stderr).toContain(`warning: sequence "${sequence}", frame ${frame}: ${message}\n`);
  }
  expect(await selvage.text('status sheet.selvage')).toMatch(
    /"through": done, 40\/40 frames, .*\d problems\n.*"above": done, 40\/40 frames\n/,
  );
  const sound = await selvage.start('export sheet.selvage --sequence above --out above.npy').ended;
  expect(sound.stderr).toBe('');
});

test.each(['towel', 'ball', 'sphere', 'drape', 'fold'])(
  'the example %s has no problem and no note',
  async (name) => {
    const { scene } = EXAMPLES.find((example) => example.name === name) ?? expect.unreachable();
    const file = path.join(temporaryFolder(), 'p.selvage');
    createFromScene(file, { ...scene, sequences: scene.sequences.slice(0, 1) });
    expect(await simulate(openProject(file), undefined)).toMatchObject({ problems: [], notes: [] });
  },
);
