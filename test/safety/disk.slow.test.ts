import { chmodSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { createFromSheet } from '../../core/jobs/projects/create.ts';
import { prune } from '../../core/jobs/projects/prune.ts';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { Project } from '../../core/project/project.ts';
import type { ProjectState } from '../../core/project/state.ts';
import { fixturePath, projectContents } from '../fixtures/contents.ts';
import { copyOfFixture } from '../fixtures/copies.ts';
import { editScene, openProject, sheetProject, temporaryFolder } from '../project/fixtures.ts';
import { serve } from '../service/running-service.ts';
import {
  makeReadOnly,
  NO_READ_ONLY,
  NO_SMALL_DISK,
  selvage,
  serveThrough,
  smallDisk,
} from './hard-places.ts';

const refusal = (cause: string) => ({
  code: 1,
  stdout: '',
  stderr: expect.stringMatching(new RegExp(`^error: (?!Unexpected).*${cause}\\.\\n$`)),
});

const snapshot = (folder: string) =>
  readdirSync(folder).map((name) => [name, readFileSync(path.join(folder, name), 'base64')]);

test('a full disk is named, harms nothing, and the work goes on once there is room', async ({
  skip,
}) => {
  const disk = await smallDisk();
  if (!disk) return skip(NO_SMALL_DISK);
  const { launcher, folder, seenFromHere } = disk;
  const outside = copyOfFixture(seenFromHere);
  const file = path.join(folder, 'p.selvage');
  const client = await serveThrough(launcher, file);
  const { scene } = (await client.get('project', {})) as ProjectState;
  const full = 'the disk is full';

  // With no room the journal cannot be begun. With a little, a write fails half way.
  for (const bytesLeft of [0, 40_960]) {
    disk.fill(bytesLeft);
    const before = snapshot(seenFromHere);
    const upload = client.upload('addFile', { fileName: 'a.csv' }, Buffer.alloc(100_000));
    await expect(upload).rejects.toMatchObject({ status: 400, message: `${file}: ${full}.` });
    await expect(client.post('createFromSheet', {})).rejects.toThrow(full);
    expect(snapshot(seenFromHere)).toEqual(before);
  }

  disk.fill(0);
  const before = snapshot(seenFromHere);
  await expect(client.post('replaceScene', { scene: { ...scene, sequences: [] } })).rejects.toThrow(
    full,
  );
  await expect(client.post('deleteRun', { run: 'finished' })).rejects.toThrow(full);
  for (const request of [{ kind: 'simulate' }, { kind: 'train', name: 'stopped' }] as const) {
    expect(await client.run(request)).toMatchObject({
      status: 'failed',
      error: expect.stringContaining(full),
    });
  }
  const out = path.join(folder, 'a.npy');
  expect(await selvage(launcher, 'export', file, '--sequence', 'table', '--out', out)).toEqual(
    refusal(full),
  );
  expect(snapshot(seenFromHere)).toEqual(before);
  expect((await client.get('model', { run: 'finished' })).byteLength).toBeGreaterThan(0);

  disk.empty();
  expect(await client.run({ kind: 'simulate' })).toMatchObject({ status: 'done' });
  const [copy, roomy] = [
    path.join(temporaryFolder(), 'copy.selvage'),
    openProject(copyOfFixture()),
  ];
  writeFileSync(copy, readFileSync(outside));
  await simulate(roomy, undefined);
  expect(await Project.use(copy, projectContents)).toEqual(projectContents(roomy));
  expect(new Database(readFileSync(outside)).pragma('integrity_check', { simple: true })).toBe(
    'ok',
  );
});

test.for([1, 2])(
  'a read-only project of format %i can be viewed and exported, and a write says why not',
  async (version, { skip }) => {
    const file = copyOfFixture(temporaryFolder(), version);
    const folder = path.dirname(file);
    const launcher = makeReadOnly(folder);
    if (!launcher) return skip(NO_READ_ONLY);
    const before = snapshot(folder);
    const readOnly = 'the file or its folder is read-only';

    const client = await serveThrough(launcher, file);
    const { scene, runs, sequences } = (await client.get('project', {})) as ProjectState;
    const recorded = JSON.parse(readFileSync(fixturePath(`project-${version}.json`), 'utf8'));
    const statusOf = ({ status }: { status: string }) => status;
    expect(sequences.map(statusOf)).toEqual(recorded.sequences.map(statusOf));
    expect(runs.map(({ outOfDate }) => outOfDate)).toEqual([false, false]);
    expect(runs[0].model?.evaluation).toBeDefined();
    expect((await client.get('datasetFile', { run: 'finished' })).byteLength).toBeGreaterThan(0);
    await expect(
      client.post('replaceScene', { scene: { ...scene, sequences: [] } }),
    ).rejects.toThrow(readOnly);
    await expect(client.post('createFromSheet', {})).rejects.toThrow('permission was denied');
    expect(await client.run({ kind: 'simulate' })).toMatchObject({
      status: 'failed',
      error: `${file}: ${readOnly}.`,
    });

    const exportTo = (to: string) =>
      selvage(launcher, 'export', file, '--sequence', 'imported', '--out', path.join(to, 'a.npy'));
    expect(await exportTo(temporaryFolder())).toMatchObject({ code: 0 });
    expect(await exportTo(folder)).toEqual(refusal('permission was denied'));
    const training = await selvage(launcher, 'train', file, '--name', 'stopped');
    // The fixtures' coarse cloth cuts into its obstacles, and training warns of that first.
    const stderr = training.stderr.replace(/^warning: .*The cloth cuts into.*\n/gm, '');
    expect({ ...training, stderr }).toEqual(refusal(readOnly));
    expect(snapshot(folder)).toEqual(before);
  },
);

test('format 1 is read on a full disk, and upgraded once there is room', async ({ skip }) => {
  const disk = await smallDisk();
  if (!disk) return skip(NO_SMALL_DISK);
  const outside = copyOfFixture(disk.seenFromHere, 1);
  disk.fill(0);
  const before = readFileSync(outside);
  const client = await serveThrough(disk.launcher, path.join(disk.folder, 'p.selvage'));
  expect((await client.get('model', { run: 'finished' })).byteLength).toBeGreaterThan(0);
  expect((await client.run({ kind: 'simulate' })).error).toContain('the disk is full');
  expect(readFileSync(outside).equals(before)).toBe(true);
  disk.empty();
  expect(await client.run({ kind: 'simulate' })).toMatchObject({ status: 'done' });
  expect((await client.get('model', { run: 'finished' })).byteLength).toBeGreaterThan(0);
});

test.for(['file', 'folder'])(
  'format 1 opens where only its %s is read-only',
  async (part, { skip }) => {
    const file = copyOfFixture(temporaryFolder(), 1);
    const launcher = makeReadOnly(path.dirname(file));
    if (!launcher) return skip(NO_READ_ONLY);
    chmodSync(part === 'file' ? path.dirname(file) : file, 0o755);
    const before = snapshot(path.dirname(file));
    expect(await selvage(launcher, 'train', file, '--name', 'finished', '--json')).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('up-to-date'),
    });
    expect(snapshot(path.dirname(file))).toEqual(before);
  },
);

test('a project that is moved while open says so, and is not written to', async ({ skip }) => {
  skip(process.platform === 'win32', 'Windows does not move an open file.');
  const projectPath = copyOfFixture();
  const { client } = await serve({ projectPath });
  renameSync(projectPath, `${projectPath}.moved`);
  await expect(client.post('deleteRun', { run: 'finished' })).rejects.toThrow('moved or deleted');
  expect(openProject(`${projectPath}.moved`).runs.all()).toHaveLength(2);
});

test('a name that differs from a project’s by a space does not reach that project', () => {
  const file = copyOfFixture();
  const before = snapshot(path.dirname(file));
  expect(() => createFromSheet(`${file} `)).toThrow('end with a space');
  expect(snapshot(path.dirname(file))).toEqual(before);
});

test('a new project is not spoilt by the journal of a deleted one', () => {
  const file = copyOfFixture();
  const database = new Database(file).exec('PRAGMA cache_size = 1; BEGIN; DELETE FROM chunks');
  const fresh = path.join(temporaryFolder(), 'fresh.selvage');
  writeFileSync(`${fresh}-journal`, readFileSync(`${file}-journal`));
  database.close();
  createFromSheet(fresh);
  expect(projectContents(openProject(fresh))).toMatchObject({ sequences: [], runs: [] });
});

test('deleting models, then pruning frames, then files, shrinks the file each time', async () => {
  const projectPath = copyOfFixture();
  const { client } = await serve({ projectPath });
  const { scene } = (await client.get('project', {})) as ProjectState;
  const sizes = [statSync(projectPath).size];
  const expectShrunk = () => {
    expect(statSync(projectPath).size).toBeLessThan(sizes[0]);
    sizes.unshift(statSync(projectPath).size);
  };
  for (const run of ['finished', 'stopped']) {
    await client.post('deleteRun', { run });
    expectShrunk();
  }
  await client.post('replaceScene', { scene: { ...scene, sequences: [] } });
  expect(await client.post('prune', {})).toEqual({ frames: 254, files: 0 });
  expectShrunk();
  const { stdout } = await selvage([], 'prune', projectPath, '--files', '--history');
  expect(stdout).toBe('Deleted 0 frames and 2 files and 5 versions.\n');
  expectShrunk();

  expect(projectContents(openProject(projectPath)).files).toEqual({
    'napkin.mtl': expect.any(String),
    'napkin.obj': expect.any(String),
    'print.png': expect.any(String),
    'wedge.obj': expect.any(String),
  });
  const empty = path.join(temporaryFolder(), 'empty.selvage');
  createFromSheet(empty);
  expect(sizes[0]).toBe(statSync(empty).size);
});

test('pruning keeps the frames of a sequence that is invalid for now', async () => {
  const project = sheetProject();
  await simulate(project, ['small']);
  const { grasps } = project.resolved().scene;
  editScene(project, { grasps: [...grasps, { name: 'not in the table', vertices: [20] }] });
  expect(prune(project, { files: true })).toEqual({ frames: 0, files: 0 });
  editScene(project, { grasps });
  expect(await simulate(project, ['small'])).toMatchObject({ frames: 0 });
});
