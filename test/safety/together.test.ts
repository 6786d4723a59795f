// The app and the command line on one project at once.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { encodeNpy } from '../../core/formats/npy.ts';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import type { ProjectState } from '../../core/project/state.ts';
import { commandIn, TINY_FLAGS } from '../cli/selvage.ts';
import { projectContents } from '../fixtures/contents.ts';
import {
  editScene,
  openProject,
  sheetProject,
  sheetProjectFile,
  storedFrames,
  TINY_TRAINING,
  VERTICES,
} from '../project/fixtures.ts';
import { serve } from '../service/running-service.ts';
import { BUILT_COMMAND } from './built.ts';

const CHEAP = { rollouts: 2, batch: 2 };

test('both simulate, then both train one model, while the app is edited', async () => {
  const projectPath = sheetProjectFile();
  const { client } = await serve({ projectPath });
  const { start } = commandIn(path.dirname(projectPath), BUILT_COMMAND);
  const { scene } = (await client.get('project', {})) as ProjectState;

  const simulations = Promise.all([
    client.run({ kind: 'simulate' }),
    start('simulate sheet.selvage').ended,
  ]);
  const renamed = (edit: number) =>
    scene.sequences.with(2, { ...scene.sequences[2], name: `unseen ${edit}` });
  let edits = 0;
  do {
    await client.post('replaceScene', { scene: { ...scene, sequences: renamed(++edits) } });
  } while ((await Promise.race([simulations, sleep(200)])) === undefined);
  expect((await simulations)[0]?.error).toBeUndefined();
  expect(await simulations).toMatchObject([{ status: 'done' }, { code: 0 }]);
  const [shared, alone] = [openProject(projectPath), sheetProject({ sequences: renamed(edits) })];
  await simulate(alone, undefined);
  expect(projectContents(shared)).toEqual(projectContents(alone));

  const [job, command] = await Promise.all([
    client.run({ kind: 'train', name: 'm', settings: { ...TINY_TRAINING, ...CHEAP } }),
    start('train sheet.selvage --name m --threads 1 --set rollouts=2 --set batch=2', ...TINY_FLAGS)
      .ended,
  ]);
  // Whichever is second finds the model finished, or is told that the other has finished it.
  const failures = [job?.error, command.code === 0 ? undefined : command.stderr].filter(Boolean);
  expect(failures).toBeOneOf([[], [expect.stringContaining('Another process finished')]]);
  expect(shared.runs.all()).toMatchObject([{ name: 'm', finished: true }]);
  expect(shared.runs.losses(shared.runs.model('m'))).toHaveLength(45);
});

test('an edit that would wipe out another program’s is refused, and the window is told', async () => {
  const projectPath = sheetProjectFile();
  const { client } = await serve({ projectPath });
  const { scene } = (await client.get('project', {})) as ProjectState;
  const other = openProject(projectPath);
  // The service looks once a second. It may look between these two lines, but not every time.
  let refusal: unknown;
  for (let frameRate = 61; frameRate < 70 && !refusal; frameRate++) {
    editScene(other, { frameRate });
    refusal = await client.post('replaceScene', { scene }).then(() => undefined, String);
  }
  expect(refusal).toMatch('another program has just changed the scene');
  const theirs = other.resolved().scene;
  expect(theirs.frameRate).toBeGreaterThan(60);
  await client.heard(
    (event) => event.type === 'project' && event.project?.scene.frameRate === theirs.frameRate,
  );
  await client.post('replaceScene', { scene: { ...theirs, tolerance: 0.02 } });
  expect(other.resolved().scene).toEqual({ ...theirs, tolerance: 0.02 });
});

test('the window hears of an import while its own job runs', async () => {
  const projectPath = sheetProjectFile();
  const folder = path.dirname(projectPath);
  const project = openProject(projectPath);
  await simulate(project, undefined);
  const frames = Float32Array.from(storedFrames(project, 'small'));
  writeFileSync(path.join(folder, 'more.npy'), encodeNpy(frames, [60, VERTICES, 3]));

  const { client } = await serve({ projectPath });
  const settings = { ...TINY_TRAINING, 'steps.embedding': 1e7 };
  await client.post('startJob', { kind: 'train', name: 'm', settings });
  await client.heard((event) => event.type === 'job' && event.job.progress !== undefined);
  await commandIn(folder, BUILT_COMMAND).json('import sheet.selvage more.npy');
  await client.heard((event) => event.type === 'project' && event.project?.sequences.length === 4);
  expect(await client.get('jobs', {})).toMatchObject([{ status: 'running' }]);
});
