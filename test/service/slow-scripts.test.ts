// Each script here would run for the whole of its 10 s. The tests end it by closing the project.
import Database from 'better-sqlite3';
import { expect, test, vi } from 'vitest';
import * as runner from '../../core/project/script-runner.ts';
import { DENIM, openProject, sheetProjectFile } from '../project/fixtures.ts';
import { serve } from './running-service.ts';

vi.mock(import('../../core/project/script-runner.ts'), { spy: true });

const RUNAWAY = 'Array.prototype.indexOf.call({ length: 2 ** 53 - 1 }, 1)';
const SOUND = 'function pose(time) { return { offset: [0.2 * ease(time), 0, 0] }; }';
const scripted = (source: string, count: number) =>
  Array.from({ length: count }, (_, at) => ({
    name: `s${at}`,
    frames: 2 + at,
    motion: { kind: 'script', source },
  }));

/** As another program would, and without running the scripts. */
function writeSequences(file: string, sequences: object[]) {
  const database = new Database(file);
  database
    .prepare("UPDATE scene SET json = json_set(json, '$.sequences', json(?))")
    .run(JSON.stringify(sequences));
  database.close();
}

async function serveSheet() {
  const projectPath = sheetProjectFile();
  const { client } = await serve({ projectPath });
  const { scene } = await client.get('project', {});
  vi.clearAllMocks();
  return { client, scene, projectPath };
}

/** Expects answers while `slow` waits for a script, and then its refusal as the project closes. */
async function expectAnswersDuring(client, slow: Promise<unknown>, more?: () => Promise<void>) {
  const outcome = slow.then(
    () => 'answered',
    ({ message }) => message,
  );
  await vi.waitFor(() => expect(runner.runScriptInBackground).toBeCalled(), 30_000);
  expect(await client.get('jobs', {})).toEqual([]);
  expect((await client.get('startPage', {})).recent).toHaveLength(1);
  await more?.();
  await client.post('closeProject', {});
  expect(await outcome).toMatch('closed before its motion scripts had finished');
  expect(runner.runScript).not.toBeCalled();
}

test('while an edit runs its scripts, the scene from before it is served', async () => {
  const { client, scene, projectPath } = await serveSheet();
  const edit = client.post('replaceScene', {
    scene: { ...scene, sequences: scripted(RUNAWAY, 50) },
  });
  await expectAnswersDuring(client, edit, async () => {
    expect((await client.get('project', {})).scene).toEqual(scene);
    expect((await client.get('track', { sequence: 'small' })).byteLength).toBeGreaterThan(0);
  });
  expect(openProject(projectPath).resolved().scene).toEqual(scene);
});

test('while a project that is being opened runs its scripts, the open one is served', async () => {
  const { client, projectPath } = await serveSheet();
  const other = sheetProjectFile();
  writeSequences(other, scripted(RUNAWAY, 50));
  await expectAnswersDuring(client, client.post('openProject', { path: other }), async () => {
    expect((await client.get('project', {})).path).toBe(projectPath);
  });
});

test("while another program's scripts run, only what needs the scene waits", async () => {
  const { client, projectPath } = await serveSheet();
  writeSequences(projectPath, scripted(RUNAWAY, 50));
  await expectAnswersDuring(client, client.get('project', {}));
});

test('edits are saved in order, with the hashes that the command line finds', async () => {
  const { client, scene, projectPath } = await serveSheet();
  const edited = { ...scene, sequences: scripted(SOUND, 5) };
  const first = client.post('replaceScene', { scene: edited });
  await vi.waitFor(() => expect(runner.runScriptInBackground).toBeCalled(), {
    timeout: 30_000,
    interval: 1,
  });
  const { sequences } = await client.post('replaceScene', {
    scene: { ...edited, material: DENIM },
  });
  await first;
  expect(runner.runScriptInBackground).toBeCalledTimes(5);
  expect(runner.runScript).not.toBeCalled();
  const stored = openProject(projectPath).resolved();
  expect(stored.scene.material).toMatchObject(DENIM);
  expect(sequences).toMatchObject(
    stored.sequences.map(({ inputHash }) => ({ inputHash, status: 'empty' })),
  );
});

test("another program's scripts reach the listeners by themselves", async () => {
  const { client, projectPath } = await serveSheet();
  writeSequences(projectPath, scripted(SOUND, 1));
  await client.heard((event) => event.type === 'project' && event.project?.sequences.length === 1);
  expect(runner.runScript).not.toBeCalled();
});
