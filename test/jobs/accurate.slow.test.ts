// The accurate integrator goes on from a checkpoint, and not from its last two frames.
import Database from 'better-sqlite3';
import { beforeAll, expect, test } from 'vitest';
import { mergeShards } from '../../core/jobs/cluster/merge.ts';
import { simulateShard } from '../../core/jobs/cluster/shards.ts';
import {
  collectShards,
  shardName,
  writeShard,
} from '../../core/jobs/cluster/slurm/shard-folder.ts';
import { createFromSceneFile } from '../../core/jobs/projects/create.ts';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { Project } from '../../core/project/project.ts';
import {
  makeFolder,
  removeFolder,
  sheetProject,
  storedFrames,
  temporaryFolder,
  writeScene,
} from '../project/fixtures.ts';
import { frameBytes, simulateUpTo } from './stored-frames.ts';

const ACCURATE = {
  material: { fabric: 'woven-cotton' },
  integrator: 'accurate',
  obstacles: [{ kind: 'floor', height: -0.1, friction: 0.3 }],
};
const [FRAMES, STOP] = [24, 15];

let whole: ReturnType<typeof frameBytes>;
beforeAll(async () => {
  const folder = makeFolder();
  const file = `${folder}/whole.selvage`;
  createFromSceneFile(file, writeScene(folder, ACCURATE, FRAMES));
  await Project.use(file, (project) => simulate(project, undefined, { threads: 1 }));
  whole = frameBytes(file);
  removeFolder(folder);
});

const fresh = () => sheetProject(ACCURATE, FRAMES);
const checkpointOf = (project: Project) =>
  project.checkpoints.read(project.resolved().find('small').inputHash);

function stopped(): Project {
  const project = fresh();
  simulateUpTo(project, 'small', STOP);
  return project;
}

async function expectToFinish(project: Project, frames: number) {
  expect(await simulate(project, undefined, { threads: 1 })).toMatchObject({ frames });
  expect(frameBytes(project.path)).toEqual(whole);
  expect(checkpointOf(project)).toBeUndefined();
}

test('a cancelled simulation resumes to the bit', async () => {
  const project = sheetProject(ACCURATE, 20_000);
  const cancelledAfter = async (chunks: number) => {
    const controller = new AbortController();
    const onEvent = ({ type }: { type: string }) =>
      type === 'frames' && --chunks === 0 && controller.abort();
    const run = simulate(project, ['small'], { signal: controller.signal, onEvent });
    await expect(run).rejects.toMatchObject({ name: 'AbortError' });
    return checkpointOf(project)?.[0] as number;
  };
  const [first, second] = [await cancelledAfter(1), await cancelledAfter(1)];
  expect(second).toBeGreaterThan(first);
  const unbroken = sheetProject(ACCURATE, 20_000);
  simulateUpTo(unbroken, 'small', second + 1);
  const [a, b] = [project, unbroken].map((one) => Buffer.from(storedFrames(one, 'small').buffer));
  expect(a.equals(b)).toBe(true);
});

test('a stopped sequence makes only the frames that it lacks', () =>
  expectToFinish(stopped(), 3 * FRAMES - STOP));

test.each([
  'UPDATE checkpoints SET checksum = checksum + 1',
  'UPDATE checkpoints SET bytes = zeroblob(length(bytes))',
  'UPDATE checkpoints SET bytes = substr(bytes, 1, 101)',
  'DELETE FROM checkpoints',
])('it starts again after %s', (sql) => {
  const project = stopped();
  new Database(project.path).exec(sql).close();
  return expectToFinish(project, 3 * FRAMES);
});

test('it starts again if its checkpoint is of another frame', () => {
  const [project, earlier] = [stopped(), fresh()];
  simulateUpTo(earlier, 'small', 5);
  project.checkpoints.write(project.resolved().find('small').inputHash, checkpointOf(earlier));
  return expectToFinish(project, 3 * FRAMES);
});

test('shards merge to the frames of one run, and leave no checkpoint', async () => {
  const [project, ...shards] = [stopped(), fresh(), fresh()];
  for (const [at, shard] of shards.entries())
    await simulateShard(shard, undefined, { index: at + 1, count: 2 }, { threads: 1 });
  await mergeShards(
    project,
    shards.map(({ path }) => path),
  );
  await expectToFinish(project, 0);
});

test('an unfinished shard hands on its checkpoint', async () => {
  const project = fresh();
  simulateUpTo(project, 'small', 5);
  await mergeShards(project, [stopped().path], { partial: true });
  await expectToFinish(project, 3 * FRAMES - STOP);
});

test("Slurm's shard goes on from the project's checkpoint", async () => {
  const [project, folder] = [stopped(), temporaryFolder()];
  const { name, inputHash, frames } = project.resolved().find('small');
  const sequences = [{ name, inputHash, frames, shard: 1 }];
  await writeShard(project, folder, { index: 1, count: 1, coversScene: false, sequences });
  const made = await Project.use(`${folder}/${shardName(1)}`, (shard) =>
    simulate(shard, undefined),
  );
  expect(made.frames).toBe(FRAMES - STOP);
  await collectShards(project, folder);
  await expectToFinish(project, 2 * FRAMES);
});

test('a shard of the other integrator is refused by name', async () => {
  const shard = sheetProject({ ...ACCURATE, integrator: 'euler' }, FRAMES);
  await expect(mergeShards(fresh(), [shard.path])).rejects.toThrow('it has another integrator');
});
