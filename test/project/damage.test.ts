// A changed number is noticed, and the remedy that the message names brings the result back.
import { readFileSync, writeFileSync } from 'node:fs';
import Database from 'better-sqlite3';
import { describe, expect, test } from 'vitest';
import { train } from '../../core/jobs/models/train.ts';
import { prune } from '../../core/jobs/projects/prune.ts';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { projectState } from '../../core/project/project-state.ts';
import { Project } from '../../core/project/project.ts';
import { PIECE_BYTES } from '../../core/project/weight-store.ts';
import { copyOfFixture } from '../fixtures/copies.ts';
import { cutShort } from '../jobs/stored-frames.ts';
import {
  openProject,
  sheetProject,
  storedFrames,
  temporaryFolder,
  TINY_TRAINING,
} from './fixtures.ts';

/** Flips one bit of the file, within each copy of these bytes. */
function flipBit(file: string, { buffer, byteOffset, byteLength }: ArrayBufferView) {
  const [contents, sought] = [readFileSync(file), Buffer.from(buffer, byteOffset, byteLength)];
  expect(contents.includes(sought)).toBe(true);
  for (let at; (at = contents.indexOf(sought)) >= 0;) contents[at] ^= 1;
  writeFileSync(file, contents);
}

async function damagedFixture(version: number, part: (project: Project) => ArrayBufferView) {
  const file = copyOfFixture(temporaryFolder(), version);
  flipBit(file, await Project.use(file, part));
  return openProject(file);
}

describe.each([1, 2])('in a project that was made in format %i', (version) => {
  test('imported frames are read again from their file', async () => {
    const project = await damagedFixture(version, (sound) =>
      storedFrames(sound, 'imported').subarray(-4),
    );
    expect(() => storedFrames(project, 'imported')).toThrow(/damaged at frame 0 of "imported"/);
    await simulate(project, ['imported']);
    const sound = openProject(copyOfFixture(temporaryFolder(), version));
    expect(storedFrames(project, 'imported')).toEqual(storedFrames(sound, 'imported'));
  });

  test('a damaged model is refused', async () => {
    const { runs } = await damagedFixture(version, (sound) =>
      sound.runs.modelBytes('finished').subarray(-32),
    );
    expect(() => runs.modelBytes('finished')).toThrow(/"finished" is damaged. Train it again/);
  });
});

test.each(['simulate', 'prune'])('%s gives up frames from the damaged chunk on', async (remedy) => {
  const made = sheetProject({}, 12);
  await simulate(made, ['small']);
  cutShort(made, 'small', 5);
  await simulate(made, ['small']);
  const frames = storedFrames(made, 'small');
  flipBit(made.path, frames.subarray(5 * 75 + 60, 5 * 75 + 63));
  const project = openProject(made.path);
  expect(() => storedFrames(project, 'small')).toThrow(/frame 5 of "small". Simulate it again/);
  if (remedy === 'prune') {
    expect(prune(project)).toMatchObject({ frames: 7 });
    expect(projectState(project).sequences[0].status).toBe('partial');
  }
  expect(await simulate(project, ['small'])).toMatchObject({ frames: 7 });
  expect(storedFrames(project, 'small')).toEqual(frames);
});

test('training again replaces a damaged model or checkpoint', async () => {
  const project = sheetProject();
  await simulate(project, undefined);
  const { runs } = project;
  const damage = () =>
    new Database(project.path).exec('UPDATE weights SET bytes = zeroblob(total)').close();
  const settings = { ...TINY_TRAINING, backend: 'wasm' };
  await train(project, { name: 'm', settings });
  const model = runs.modelBytes('m');
  damage();
  expect(await train(project, { name: 'm' })).toMatchObject({ status: 'trained' });
  expect(Buffer.compare(runs.modelBytes('m'), model)).toBe(0);

  runs.saveCheckpoint(runs.begin({ ...runs.model('m'), name: 'n' }), { step: 3, bytes: model });
  damage();
  await expect(train(project, { name: 'n' })).rejects.toThrow(/checkpoint of "n" is damaged/);
  expect(await train(project, { name: 'n' })).toMatchObject({ status: 'trained' });
  expect(Buffer.compare(runs.modelBytes('n'), model)).toBe(0);
});

test.each([
  'DELETE FROM weights WHERE run = :run AND start = 0',
  'DELETE FROM weights WHERE run = :run AND start > 0',
  'UPDATE weights SET start = -1 WHERE run = :run AND start > 0',
  'UPDATE weights SET total = 1e12 WHERE run = :run',
])('weights in pieces are refused after %s', (sql) => {
  const { runs, path } = openProject(copyOfFixture());
  const run = runs.latest('stopped');
  const bytes = Buffer.alloc(PIECE_BYTES + 5, 'seven b');
  runs.saveCheckpoint(run, { step: 1, bytes });
  expect(bytes.equals(runs.weights(run) as Uint8Array)).toBe(true);
  const database = new Database(path);
  database.prepare(sql).run({ run: run.id });
  database.close();
  expect(() => runs.weights(run)).toThrow('is damaged');
});
