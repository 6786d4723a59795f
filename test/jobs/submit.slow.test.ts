import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, realpathSync, renameSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { mergeShards } from '../../core/jobs/cluster/merge.ts';
import { type SubmitRequest, submit } from '../../core/jobs/cluster/slurm/submit.ts';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { projectState } from '../../core/project/project-state.ts';
import { Project } from '../../core/project/project.ts';
import {
  DENIM,
  editScene,
  openProject,
  sheetProjectFile,
  temporaryFolder,
} from '../project/fixtures.ts';
import { fakeSlurm } from './fake-slurm.ts';
import { cutShort, frameBytes } from './stored-frames.ts';

const AWKWARD = `-l'été "1" 100%j $(exit 1) \`exit 1\` ;#`;
/** In place of Selvage, it prints each argument on a line. */
const launcher = ['/bin/sh', '-c', `printf '%s\\n' "$@"`, 'sh'];
const training = { name: 'first' };

const newProject = () => realpathSync(sheetProjectFile({}, 10));
const shardFile = (file: string, index: number) => `${file}.slurm/shard-${index}.selvage`;
const runShard = (file: string, index: number) =>
  Project.use(shardFile(file, index), (shard) => simulate(shard, undefined, { threads: 1 }));

describe.skipIf(process.platform === 'win32')('submit', () => {
  test('chains an array of shards, the merge and the training, each with its options', async () => {
    const [slurm, file] = [fakeSlurm(), newProject()];
    const resources = {
      cpus: 2,
      trainCpus: 8,
      time: '30',
      trainTime: '4:00:00',
      partition: 'cpu',
      account: 'lab',
      sbatch: ['--qos=long'],
      trainSbatch: ['--partition=big'],
    };
    const result = await submit(file, { launcher, training, resources });
    expect(result).toMatchObject({
      shards: 2,
      frames: 30,
      jobs: [{ id: '101' }, { id: '102' }, { id: '103' }],
    });
    const calls = slurm.calls('sbatch');
    expect(result.jobs.map(({ command }) => command.slice(1))).toEqual(calls);
    const last = (name: string) =>
      calls.map((args) => args.findLast((one) => one.startsWith(`--${name}=`))?.split('=')[1]);
    expect(last('array')).toEqual(['1-2', undefined, undefined]);
    expect(last('dependency')).toEqual([undefined, 'afterok:101', 'afterok:102']);
    expect(last('cpus-per-task')).toEqual(['2', '1', '8']);
    expect(last('time')).toEqual(['30', '30', '4:00:00']);
    expect(last('partition')).toEqual(['cpu', 'cpu', 'big']);
    expect([...last('account'), ...last('qos')].join()).toBe('lab,lab,lab,long,long,long');
  });

  test.each([0, 2])('scripts keep names as text, with %i requeues', async (requeue) => {
    fakeSlurm();
    const plain = newProject();
    const file = path.join(path.dirname(plain), `${AWKWARD}.selvage`);
    renameSync(plain, file);
    const request = {
      launcher,
      training: { name: AWKWARD, settings: { seed: 3 } },
      resources: { requeue },
    };
    const { jobs } = await submit(file, request);
    const env = { ...process.env, SLURM_ARRAY_TASK_ID: '2', SLURM_CPUS_PER_TASK: '5' };
    const outputs = jobs.map(({ scriptFile }) =>
      spawnSync('/bin/sh', [scriptFile], { env, encoding: 'utf8' }),
    );
    expect(jobs[1].command).toContain(`--output=${file.replace('%', '%%')}.slurm/merge.log`);
    expect(outputs.map(({ stdout }) => stdout.trimEnd().split('\n'))).toEqual([
      ['simulate', 'shard-2.selvage', '--threads=5'],
      ['merge', file, 'shard-1.selvage', 'shard-2.selvage', 'shard-3.selvage'],
      ['train', file, `--name=${AWKWARD}`, '--set=seed=3', '--threads=5'],
    ]);
  });

  test('a path that Slurm cannot write logs under is refused', async () => {
    fakeSlurm();
    const file = newProject();
    renameSync(file, `${file}\\`);
    await expect(submit(`${file}\\`, { launcher })).rejects.toThrow('a backslash');
  });

  test('a script that may requeue still fails when its command does', async () => {
    fakeSlurm();
    const request = { launcher: ['/bin/sh', '-c', 'exit 7'], resources: { requeue: 1 } };
    const { jobs } = await submit(newProject(), request);
    expect(spawnSync('/bin/sh', [jobs[0].scriptFile]).status).toBe(7);
  });

  test('submitting again resumes, in any number of shards, to the frames of one run', async () => {
    fakeSlurm();
    const [file, whole] = [newProject(), newProject()];
    await Project.use(whole, (project) => simulate(project, undefined, { threads: 1 }));
    await submit(file, { launcher });
    for (const index of [1, 2]) await runShard(file, index);
    await Project.use(shardFile(file, 2), (shard) =>
      cutShort(shard, shard.resolved().sequences[0].name, 4),
    );

    expect(await submit(file, { launcher, dryRun: true })).toMatchObject({ shards: 2, frames: 16 });
    expect(frameBytes(file)).toEqual([]);
    expect(await submit(file, { launcher, shards: 1 })).toMatchObject({ shards: 1, frames: 16 });
    expect(readdirSync(`${file}.slurm`).sort()).toEqual([
      'merge.sh',
      'shard-1.selvage',
      'simulate.sh',
    ]);
    expect(await runShard(file, 1)).toMatchObject({ frames: 16 });
    await mergeShards(openProject(file), [shardFile(file, 1)]);
    expect(frameBytes(file)).toEqual(frameBytes(whole));
    expect((await submit(file, { launcher })).jobs).toEqual([]);
    expect((await submit(file, { launcher, training })).jobs).toMatchObject([{ stage: 'train' }]);
  });

  test('frames that an edit put out of date are kept, for when it is undone', async () => {
    fakeSlurm();
    const project = openProject(newProject());
    const { material } = project.resolved().scene;
    await submit(project.path, { launcher });
    await runShard(project.path, 1);
    editScene(project, { material: DENIM });
    expect(await submit(project.path, { launcher })).toMatchObject({ frames: 30 });
    editScene(project, { material });
    expect(
      projectState(project)
        .sequences.map(({ status }) => status)
        .sort(),
    ).toEqual(['done', 'empty', 'empty']);
  });

  test('a refused job cancels those before it, or says how to', async () => {
    const [slurm, file] = [fakeSlurm(), newProject()];
    const request = { launcher, training, resources: { trainSbatch: ['--partition=none'] } };
    await expect(submit(file, request)).rejects.toThrow(
      /train job was not submitted.*invalid partition.*cancelled: 101, 102/,
    );
    expect(slurm.calls('scancel')).toEqual([['101', '102']]);
    slurm.breakScancel();
    await expect(submit(file, request)).rejects.toThrow(/no controller.*"scancel 103 104"/);
  });

  test("the project's own jobs in the queue stop a submission, and other jobs do not", async () => {
    const [slurm, file] = [fakeSlurm(), newProject()];
    slurm.setQueue(`8 ${file}.slurm`, `7 ${file}.slurm`, `7 ${file}.slurm`, '9 /elsewhere');
    await expect(submit(file, { launcher })).rejects.toThrow('"scancel 7 8"');
    expect(existsSync(`${file}.slurm`)).toBe(false);
    slurm.setQueue('9 /elsewhere');
    expect((await submit(file, { launcher })).jobs).toHaveLength(2);
  });

  test('without Slurm a dry run works, a real one is refused, and neither writes', async () => {
    fakeSlurm();
    vi.stubEnv('PATH', temporaryFolder());
    const file = newProject();
    const before = readFileSync(file, 'hex');
    expect((await submit(file, { launcher, training, dryRun: true })).jobs).toHaveLength(3);
    await expect(submit(file, { launcher })).rejects.toThrow('squeue is not on the PATH');
    expect(readFileSync(file, 'hex')).toBe(before);
    expect(existsSync(`${file}.slurm`)).toBe(false);
  });

  test.each<[Partial<SubmitRequest>, string]>([
    [{ training: { name: 'first', preset: 'fast' } }, 'fast'],
    [{ training: { name: 'first', settings: { latnet: 8 } } }, 'latnet'],
    [{ resources: { sbatch: ['long'] } }, 'not one option'],
    [{ resources: { sbatch: ['--qos long'] } }, 'not one option'],
    [{ resources: { sbatch: ['--array=1-9'] } }, 'cannot be passed'],
    [{ resources: { trainSbatch: ['--no-requeue'], requeue: 1 } }, 'cannot be passed'],
  ])('%j is refused before anything is queued', async (request, message) => {
    const slurm = fakeSlurm();
    await expect(submit(newProject(), { launcher, ...request })).rejects.toThrow(message);
    expect(slurm.calls('sbatch')).toEqual([]);
  });
});
