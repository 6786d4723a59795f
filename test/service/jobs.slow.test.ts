import { fork } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { projectState } from '../../core/project/project-state.ts';
import { LearnedCloth } from '../../core/runtime/index.ts';
import type { ServiceEvent } from '../../core/service/api/types.ts';
import {
  FRAME_SIZE,
  openProject,
  readNpy,
  sheetProjectFile,
  storedFrames,
  temporaryFolder,
  TINY_TRAINING,
  VERTICES,
} from '../project/fixtures.ts';
import { Listener, serve } from './running-service.ts';

const ENDLESS = { ...TINY_TRAINING, 'steps.embedding': 1e7 };

function isTraining(event: ServiceEvent): boolean {
  const progress = event.type === 'job' ? event.job.progress : undefined;
  return progress?.stage === 'embedding' && progress.done > 0;
}

test('simulated frames are announced, and come as float32', async () => {
  const projectPath = sheetProjectFile();
  const { client } = await serve({ projectPath });
  const job = await client.run({ kind: 'simulate', sequences: ['medium'] });
  expect(job).toMatchObject({ status: 'done', progress: { done: 60, total: 60 } });
  expect(client.events.findLast(({ type }) => type === 'frames')).toMatchObject({ framesDone: 60 });
  expect(client.events.findLast(({ type }) => type === 'project')).toMatchObject({
    project: { sequences: [{ status: 'empty' }, { status: 'done' }, { status: 'empty' }] },
  });

  const stored = new Float32Array(storedFrames(openProject(projectPath), 'medium'));
  const tail = await client.get('frames', { sequence: 'medium', first: 50, count: 100 });
  expect(new Float32Array(tail)).toEqual(stored.subarray(50 * FRAME_SIZE));
  const none = await client.get('frames', { sequence: 'small', first: 0, count: 10 });
  expect(none.byteLength).toBe(0);
  const file = await fetch(client.url('sequenceFile', { sequence: 'medium' }));
  expect(file.headers.get('content-disposition')).toMatch(/attachment.*medium\.npy$/);
  expect(readNpy(await file.bytes())).toEqual({ shape: [60, VERTICES, 3], values: stored });
});

test('training queued behind a simulation ends with a scored, playable model', async () => {
  const { client } = await serve({ projectPath: sheetProjectFile() });
  const name = '../<b>"first"</b>';
  await client.post('startJob', { kind: 'simulate' });
  const job = await client.run({ kind: 'train', name, settings: TINY_TRAINING });
  expect(job).toMatchObject({ status: 'done' });

  const heard = client.events.flatMap((event) => (event.type === 'loss' ? [event.point] : []));
  expect(new Set(heard.map(({ stage }) => stage)).size).toBe(3);
  expect(await client.get('losses', { run: name })).toEqual(heard);
  const file = await fetch(client.url('model', { run: name }));
  expect(file.headers.get('content-disposition')).toMatch(/''[\w-]+\.safetensors$/);
  expect(LearnedCloth.load(await file.bytes()).positions).toHaveLength(FRAME_SIZE);
  const played = await client.get('sequenceFile', { sequence: 'unseen', run: name });
  expect(readNpy(new Uint8Array(played)).shape).toEqual([60, VERTICES, 3]);

  const { runs } = await client.post('renameRun', { run: name, to: 'kept' });
  expect(runs).toMatchObject([{ name: 'kept', status: 'finished', step: 45 }]);
  expect(runs[0].model?.evaluation?.errorOverTime.learned).toHaveLength(60);
  expect((await client.post('deleteRun', { run: 'kept' })).runs).toEqual([]);
});

test('cancelling stops a running job at a checkpoint, and drops a queued one', async () => {
  const { client } = await serve({ projectPath: sheetProjectFile() });
  await client.run({ kind: 'simulate' });
  const running = await client.post('startJob', { kind: 'train', name: 'm', settings: ENDLESS });
  const queued = await client.post('startJob', { kind: 'evaluate', name: 'm' });
  await client.heard(isTraining);
  await expect(client.post('deleteRun', { run: 'm' })).rejects.toMatchObject({ status: 409 });
  expect((await client.post('cancelJob', { id: queued.id })).status).toBe('cancelled');
  await client.post('cancelJob', { id: running.id });
  expect((await client.ended(running))?.status).toBe('cancelled');
  const [run] = (await client.get('project', {}))?.runs ?? [];
  expect(run.status).toBe('unfinished');
  expect(run.step).toBeGreaterThan(0);
});

test('a bad request is refused at once, and a failed job says why', async () => {
  const { client } = await serve({ projectPath: sheetProjectFile() });
  const unknown = client.post('startJob', { kind: 'train', name: 'm', settings: { speed: 2 } });
  await expect(unknown).rejects.toThrow(/no setting "speed"/);
  const job = await client.run({ kind: 'train', name: 'm' });
  expect(job?.status).toBe('failed');
  expect(job?.error).toMatch(/Simulate it first/);
});

test.each(['close', 'disconnect', 'SIGKILL'])(
  'no job outlives a forked service that ends by %s',
  async (ending) => {
    const projectPath = sheetProjectFile();
    const child = fork(new URL('../../core/service/main.ts', import.meta.url), [projectPath], {
      env: { ...process.env, SELVAGE_PROJECTS: temporaryFolder() },
      execArgv: [],
      silent: true,
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    const [{ url }] = await once(child, 'message');
    const client = await Listener.connect(url);
    await client.post('startJob', { kind: 'simulate' });
    await client.post('startJob', { kind: 'train', name: 'm', settings: ENDLESS });
    await client.heard(isTraining);

    // A job shares the service's standard error, which therefore ends only when both have.
    const allEnded = once(child.stderr?.resume() ?? child, 'end');
    if (ending === 'close') child.send('close');
    else if (ending === 'disconnect') child.disconnect();
    else child.kill('SIGKILL');
    await allEnded;
    expect(projectState(openProject(projectPath)).runs).toMatchObject([{ status: 'unfinished' }]);
  },
);
