// `selvage submit` on a real Slurm. Run it as root: node test/slurm/check.ts
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { after, afterEach, before, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { createFromSceneFile } from '../../core/jobs/projects/create.ts';
import { hashOf } from '../../core/project/hashes.ts';
import { Project } from '../../core/project/project.ts';
import { writeScene } from '../project/fixtures.ts';
import { Daemons, enterPrivateNetwork, listeningAddresses, run, until } from './daemons.ts';
import { SLURM_ADDRESSES, jobField, queueEmpties, startSlurm } from './one-node.ts';

enterPrivateNetwork(
  ['munged', 'slurmctld', 'slurmd', 'sbatch'],
  'munge slurmctld slurmd slurm-client',
);

const MAIN = fileURLToPath(new URL('../../core/cli/main.ts', import.meta.url));
const AWKWARD = `l'été "1" 100%j $(touch oops) \`touch oops\` ;#`;
const MODEL = `-${AWKWARD}`;
// Long enough to be caught part-way.
const LONG_SCENE = { tolerance: 1e-6 };
const LONG_FRAMES = 10_000;

const root = mkdtempSync(path.join(tmpdir(), 'selvage-slurm-'));
const daemons = new Daemons();

function training(steps: number): string[] {
  const settings = [`steps.embedding=${steps}`, 'steps.dynamics=20', 'steps.joint=5', 'latent=8'];
  return [`--name=${MODEL}`, '--backend=wasm', ...settings.map((one) => `--set=${one}`)];
}

function selvage(...args: string[]) {
  return JSON.parse(run(process.execPath, MAIN, ...args, '--json'));
}

function failure(...args: string[]): string {
  const { status, stderr } = spawnSync(process.execPath, [MAIN, ...args], { encoding: 'utf8' });
  assert.equal(status, 1, stderr);
  return stderr;
}

function submit(file: string, ...args: string[]) {
  const result = selvage('submit', file, ...args);
  return { ...result, ids: result.jobs.map(({ id }: { id: string }) => id) as string[] };
}

function newProject(changes?: object, frames?: number): string {
  const folder = path.join(mkdtempSync(path.join(root, 'project-')), AWKWARD);
  mkdirSync(folder);
  const file = path.join(folder, `${AWKWARD}.selvage`);
  createFromSceneFile(file, writeScene(folder, changes, frames));
  return file;
}

/** Hashes of every sequence's frames, and of the model if there is one. */
function results(file: string): Promise<string[]> {
  return Project.use(file, (project) => {
    const { sequences } = project.resolved();
    const model = project.runs.find(MODEL, true);
    const frames = sequences.map(({ inputHash }) => project.frames.read(inputHash, 0, Infinity));
    return [...frames, ...(model ? [project.runs.weights(model)] : [])].map((one) => hashOf(one));
  });
}

function localResults(file: string, trainingArgs?: string[]): Promise<string[]> {
  selvage('simulate', file);
  if (trainingArgs) selvage('train', file, ...trainingArgs);
  return results(file);
}

let longResults: Promise<string[]> | undefined;
const longReference = () => (longResults ??= localResults(newProject(LONG_SCENE, LONG_FRAMES)));

function logOf(file: string, name: string): string {
  const log = `${file}.slurm/${name}.log`;
  return existsSync(log) ? readFileSync(log, 'utf8') : '';
}

/** Holds a job's Node still once it logs progress, so that it is caught part-way on any machine. */
async function freeze(id: string, hasProgressed: () => boolean): Promise<void> {
  await until('progress', hasProgressed);
  const rows = run('scontrol', 'listpids', jobField(id, 'JobID')[0]).split('\n').slice(1);
  const [pid] = rows
    .map((row) => parseInt(row))
    .filter((one) => readFileSync(`/proc/${one}/cmdline`, 'utf8').includes(MAIN));
  process.kill(pid, 'SIGSTOP');
}

const states = (ids: string[]) => ids.map((id) => jobField(id, 'State').join());

for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));
before(() => startSlurm(daemons, root));
afterEach(async () => {
  run('scancel', '--me');
  await queueEmpties();
});
after(async () => {
  await daemons.stop();
  assert.deepEqual(listeningAddresses(), []);
  rmSync(root, { recursive: true });
});

test('Slurm listens on loopback only', (t) => {
  t.diagnostic(`${run('sbatch', '--version')} on ${listeningAddresses().join(' and ')}`);
  assert.deepEqual(listeningAddresses(), SLURM_ADDRESSES);
});

test('shards, merge and training give the frames and the model of a local run', async () => {
  const file = newProject();
  const options = [
    '--partition=other',
    '--account=cloth',
    '--time=10',
    '--train-time=20',
    '--mem=1G',
  ];
  const more = ['--train-cpus=2', `--sbatch=--comment=${AWKWARD}`, '--sbatch=--hold'];
  assert.match(failure('submit', file, '--preset=best'), /need --name/);
  const { ids, shards, folder } = submit(file, ...training(20), ...options, ...more);
  assert.equal(shards, 3);
  const [, , train] = ids;
  assert.deepEqual(
    ['Partition', 'Account', 'TimeLimit', 'NumCPUs', 'MinMemory', 'Comment'].map(
      (field) => jobField(train, field)[0],
    ),
    ['other', 'cloth', '20:00', '2', '1G', AWKWARD],
  );
  assert.match(failure('submit', file), new RegExp(`still in the queue.*scancel ${ids.join(' ')}`));

  run('scontrol', 'release', ids.join());
  await queueEmpties();
  assert.deepEqual(states(ids), ['COMPLETED,COMPLETED,COMPLETED', 'COMPLETED', 'COMPLETED']);
  const expected = await localResults(newProject(), training(20));
  assert.equal(expected.length, 4);
  assert.deepEqual(await results(file), expected);
  assert.match(logOf(file, 'merge'), /Merged 180 frames/);
  assert.ok(!readdirSync(folder).includes('oops'));
  assert.deepEqual(submit(file, ...training(20)).jobs, []);
});

test('a refused training job takes the jobs before it out of the queue', async () => {
  const args = [...training(20), '--sbatch=--hold', '--train-sbatch=--partition=none'];
  const message = failure('submit', newProject(), ...args);
  assert.match(message, /train job was not submitted.*[Ii]nvalid partition.*were cancelled/);
  assert.equal(run('squeue', '--noheader'), '');
});

test('a shard that meets its time limit keeps its frames, and submitting again resumes', async () => {
  const file = newProject(LONG_SCENE, LONG_FRAMES);
  const first = submit(file, '--shards=1');
  await freeze(first.ids[0], () => logOf(file, 'shard-1').includes('simulating'));
  run('scontrol', 'update', `JobId=${first.ids[0]}`, 'TimeLimit=1');
  await queueEmpties();
  assert.deepEqual(states(first.ids), ['TIMEOUT', 'CANCELLED']);
  assert.match(logOf(file, 'shard-1'), /DUE TO TIME LIMIT/);
  assert.match(logOf(file, 'shard-1'), /Stopped\./);

  const second = submit(file, '--shards=2');
  assert.ok(second.frames > 0 && second.frames < first.frames);
  await queueEmpties();
  assert.deepEqual(await results(file), await longReference());
});

test('with --requeue, a shard that runs out of time goes on by itself, and alone', async () => {
  const file = newProject(LONG_SCENE, LONG_FRAMES);
  const { ids } = submit(file, '--shards=2', '--time=60', '--requeue=1');
  const last = `${ids[0]}_2`;
  await freeze(last, () => logOf(file, 'shard-2').includes('simulating'));
  run('scontrol', 'update', `JobId=${last}`, 'EndTime=now+80');
  await until('the shard to stop', () => logOf(file, 'shard-2').includes('Stopped.'));
  await until('the requeue', () => jobField(last, 'State')[0] !== 'COMPLETING');
  run('scontrol', 'update', `JobId=${last}`, 'TimeLimit=60');
  await queueEmpties();
  assert.deepEqual(states(ids), ['COMPLETED,COMPLETED', 'COMPLETED']);
  assert.deepEqual(jobField(ids[0], 'RestartCnt'), ['0', '1']);
  assert.deepEqual(await results(file), await longReference());
});

test('training that Slurm requeues resumes to the model of an unbroken run', async () => {
  const file = newProject();
  selvage('simulate', file);
  const { ids } = submit(file, ...training(1000));
  assert.equal(ids.length, 1);
  await freeze(ids[0], () => logOf(file, 'train').includes('embedding'));
  run('scontrol', 'requeue', ids[0]);
  await until('the job to stop', () => logOf(file, 'train').includes('Stopped.'));
  assert.ok(selvage('status', file).runs[0].step > 0);
  await queueEmpties();
  assert.deepEqual([...states(ids), ...jobField(ids[0], 'RestartCnt')], ['COMPLETED', '1']);
  assert.deepEqual(await results(file), await localResults(newProject(), training(1000)));
});
