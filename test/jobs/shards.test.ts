import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import Database from 'better-sqlite3';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { mergeShards } from '../../core/jobs/cluster/merge.ts';
import { assignShards, simulateShard } from '../../core/jobs/cluster/shards.ts';
import { createFromSceneFile } from '../../core/jobs/projects/create.ts';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { Project } from '../../core/project/project.ts';
import { readShardLabel } from '../../core/project/shard-label.ts';
import {
  DENIM,
  editScene,
  makeFolder,
  openProject,
  removeFolder,
  temporaryFolder,
  writeScene,
} from '../project/fixtures.ts';
import { cutShort, frameBytes } from './stored-frames.ts';

const originals = makeFolder();
const original = (name: string) => path.join(originals, `${name}.selvage`);

// A tolerance that some frames miss, so that their residuals have to come across too.
const STIFF = { tolerance: 1e-9, material: { ...DENIM, density: 0.001, stretch: 1e7 } };
const FRAMES = 6;

beforeAll(async () => {
  createFromSceneFile(original('project'), writeScene(originals, STIFF, FRAMES));
  for (const name of ['whole', '1', '2', '3']) {
    copyFileSync(original('project'), original(name));
    await Project.use(original(name), (copy) =>
      name === 'whole'
        ? simulate(copy, undefined, { threads: 1 })
        : simulateShard(copy, undefined, { index: Number(name), count: 3 }),
    );
  }
});
afterAll(() => removeFolder(originals));

/** Fresh copies of the project, of a whole run, and of the three shards. */
function copies() {
  const folder = temporaryFolder();
  const [project, whole, ...shards] = ['project', 'whole', '1', '2', '3'].map((name) => {
    const file = path.join(folder, `${name}.selvage`);
    copyFileSync(original(name), file);
    return openProject(file);
  });
  return { folder, project, whole, shards, files: shards.map((shard) => shard.path) };
}

function ownSequence(shard: Project) {
  const label = readShardLabel(shard.files);
  return shard
    .resolved()
    .find(label?.sequences.find((one) => one.shard === label.index)?.name ?? '');
}

/** The message, having checked that no file changed. */
async function refusal(project: Project, files: string[], watched = files): Promise<string> {
  const contents = () => [project.path, ...watched].map((file) => readFileSync(file, 'hex'));
  const before = contents();
  const error = await mergeShards(project, files).catch((thrown) => thrown);
  expect(error).toMatchObject({ name: 'InputError' });
  expect(contents()).toEqual(before);
  return error.message;
}

test('a split is whole and balanced', () => {
  const lengths = fc.array(fc.integer({ min: 1, max: 500 }), { minLength: 1, maxLength: 30 });
  fc.assert(
    fc.property(lengths, fc.integer({ min: 1, max: 12 }), (all, count) => {
      const sequences = all.map((frames, at) => ({ name: `${at}`, inputHash: `${at}`, frames }));
      const split = assignShards(sequences, count);
      const loads = new Array(count).fill(0);
      for (const { shard, frames } of split) loads[shard - 1] += frames;
      expect(loads).toHaveLength(count);
      expect(split.map(({ name }) => name).sort()).toEqual(
        sequences.map(({ name }) => name).sort(),
      );
      expect(Math.max(...loads) - Math.min(...loads)).toBeLessThanOrEqual(Math.max(...all));
    }),
  );
});

test('merged shards give the frames and residuals of one run, bit for bit', async () => {
  const { project, whole, files } = copies();
  const { unconverged } = await simulate(whole, undefined);
  expect(unconverged).toBeGreaterThan(0);
  expect(await mergeShards(project, [project.path, ...files.toReversed()])).toEqual({
    frames: 3 * FRAMES,
    totalFrames: 3 * FRAMES,
    missingFrames: 0,
    unconverged,
    problems: [],
  });
  expect(frameBytes(project.path)).toEqual(frameBytes(whole.path));
  expect(await mergeShards(project, files)).toMatchObject({ frames: 0, problems: [] });
});

test('a shard may be the one that the others are merged into', async () => {
  const { whole, shards, files } = copies();
  await mergeShards(shards[0], files.slice(1));
  expect(frameBytes(files[0])).toEqual(frameBytes(whole.path));
});

test('a copy that was not run as a shard merges too', async () => {
  const { project, whole } = copies();
  cutShort(whole, 'medium', 2);
  expect(await refusal(project, [whole.path])).toContain(
    'No shard has the rest: "medium" has 2 of 6',
  );
  await mergeShards(project, [original('whole')]);
  expect(frameBytes(project.path)).toEqual(frameBytes(original('whole')));
});

test('a missing shard is named, also where another is given twice', async () => {
  const { project, shards, files } = copies();
  const expected = `Shard 2/3 is missing: "${ownSequence(shards[1]).name}" has 0 of 6 frames.`;
  expect(await refusal(project, [files[0], files[2]])).toContain(expected);
  expect(await refusal(project, [files[0], files[0], files[2]])).toContain(expected);
});

test('an unfinished shard is named, and a partial merge is finished by a later one', async () => {
  const { project, whole, shards, files } = copies();
  const { name } = ownSequence(shards[2]);
  cutShort(shards[2], name, 4);
  const problem = `${files[2]} (shard 3/3) is unfinished: "${name}" has 4 of 6 frames.`;
  expect(await refusal(project, files)).toContain(problem);
  expect(await mergeShards(project, files, { partial: true })).toMatchObject({
    frames: 16,
    missingFrames: 2,
    problems: [problem],
  });
  expect(await mergeShards(project, [original('3')])).toMatchObject({ frames: 2, problems: [] });
  expect(frameBytes(project.path)).toEqual(frameBytes(whole.path));
});

test('a shard of another cloth is named, and gives no frame even to a partial merge', async () => {
  const { project, shards, files } = copies();
  const { name } = ownSequence(shards[1]);
  cutShort(shards[1], name, 0);
  editScene(shards[1], { material: DENIM });
  await simulateShard(shards[1], undefined, { index: 2, count: 3 });
  const message = await refusal(project, files);
  expect(message).toContain(
    `${files[1]} (shard 2/3) does not match the project: it has another material`,
  );
  expect(message).not.toContain('missing');
  expect(await mergeShards(project, files, { partial: true })).toMatchObject({ missingFrames: 6 });
});

test('edits to the project: a new name is no matter, and a new length or sequence is', async () => {
  const { project, shards, files } = copies();
  const { sequences } = project.resolved().scene;
  const { name } = ownSequence(shards[0]);
  editScene(project, {
    sequences: sequences.map((one) => (one.name === name ? { ...one, frames: 5 } : one)),
  });
  expect(await refusal(project, files)).toContain(
    `${files[0]} (shard 1/3) does not match the project: its sequence "${name}" has another motion or length.`,
  );
  editScene(project, {
    sequences: [...sequences, { name: 'new', frames: 3, motion: { kind: 'still' } }],
  });
  expect(await refusal(project, files)).toContain(
    'No shard has the rest: "new" has 0 of 3 frames.',
  );
  editScene(project, { sequences: sequences.map((one) => ({ ...one, name: `${one.name}!` })) });
  expect(await mergeShards(project, files)).toMatchObject({ missingFrames: 0 });
});

test('a shard of another split is named', async () => {
  const { project, shards, files } = copies();
  await simulateShard(shards[0], undefined, { index: 1, count: 4 });
  expect(await refusal(project, files)).toContain(
    `${files[0]} (shard 1/4) does not match the others, which are shards of 3.`,
  );
});

test('a copy whose edit moved it to another sequence is named', async () => {
  const { project, shards, files } = copies();
  const [small, medium, unseen] = shards[0].resolved().scene.sequences;
  cutShort(shards[0], 'small', 0);
  editScene(shards[0], { sequences: [{ ...small, frames: 3 }, medium, unseen] });
  await simulateShard(shards[0], undefined, { index: 1, count: 3 });
  expect(await refusal(project, files)).toContain(
    `${files[0]} (shard 1/3) does not match the others, as it split other sequences: "small"`,
  );
});

test('shards of chosen sequences owe no others, and spare shards are empty', async () => {
  const { project, whole, shards } = copies();
  await simulateShard(whole, ['small'], { index: 1, count: 2 });
  cutShort(whole, 'medium', 0);
  expect(await simulateShard(shards[0], ['small'], { index: 2, count: 2 })).toMatchObject({
    totalFrames: 0,
  });
  expect(await mergeShards(project, [whole.path])).toMatchObject({
    missingFrames: 6,
    problems: [],
  });
});

test('frames are not joined to ones that they do not follow from', async () => {
  const { project, shards, files } = copies();
  const { name, inputHash } = ownSequence(shards[0]);
  const positions = shards[0].frames.read(inputHash, 0, 3);
  positions[positions.length - 1] += 1e-12;
  project.frames.append(
    name,
    inputHash,
    { firstFrame: 0, positions, residuals: new Float64Array(3) },
    1,
  );
  expect(await refusal(project, files)).toContain(`its frames of "${name}" differ from the 3`);
});

test('absent, foreign and damaged files are all named at once', async () => {
  const { folder, project, files } = copies();
  const [absent, notes] = ['absent.selvage', 'notes.txt'].map((name) => path.join(folder, name));
  writeFileSync(notes, 'Not a database, but long enough to be taken for the start of one.');
  new Database(files[2]).exec('UPDATE chunks SET positions = substr(positions, 9)').close();
  const message = await refusal(project, [absent, notes, ...files], [notes, ...files]);
  expect(message).toContain(`${absent}: there is no such file`);
  expect(message).toContain(`${notes}: this is not a Selvage project`);
  expect(message).toContain(`${files[2]}: the project is damaged`);
});

test('a stopped merge resumes', async () => {
  const { project, whole, files } = copies();
  const controller = new AbortController();
  const context = { signal: controller.signal, onEvent: () => controller.abort() };
  await expect(mergeShards(project, files, {}, context)).rejects.toMatchObject({
    name: 'AbortError',
  });
  const { frames } = await mergeShards(project, files);
  expect(frames).toBeGreaterThan(0);
  expect(frames).toBeLessThan(3 * FRAMES);
  expect(frameBytes(project.path)).toEqual(frameBytes(whole.path));
});
