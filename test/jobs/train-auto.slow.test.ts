import { statSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { EXAMPLES } from '../../core/examples/examples.ts';
import { evaluate } from '../../core/jobs/models/evaluate.ts';
import { train } from '../../core/jobs/models/train.ts';
import { createFromSceneFile } from '../../core/jobs/projects/create.ts';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { Project } from '../../core/project/project.ts';
import { ResolvedScene } from '../../core/project/resolved-scene.ts';
import { LearnedCloth } from '../../core/runtime/index.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { parseScene } from '../../core/scene/schema.ts';
import {
  editScene,
  makeFolder,
  openProject,
  removeFolder,
  sheetProject,
  storedFrames,
  temporaryFolder,
} from '../project/fixtures.ts';
import { largestDifference } from '../support/cloths.ts';

const ONE_THREAD = { threads: 1 };
const SMALL = { latent: 16, hidden: 48, rollouts: 32, unroll: 32, 'steps.dynamics': 1200 };

test.each([
  ['auto', { ...SMALL, 'steps.dynamics': 600 }],
  ['quick', { latent: 8, 'steps.embedding': 30, 'steps.dynamics': 150, 'steps.joint': 0 }],
])('%s learns cloth that only an obstacle carries', async (preset, settings) => {
  const file = path.join(temporaryFolder(), 'carried.selvage');
  createFromSceneFile(
    file,
    path.join(import.meta.dirname, '../cases/models/train-needs-grasp/scene.json'),
  );
  const project = openProject(file);
  const [only] = project.resolved().scene.sequences;
  editScene(project, { sequences: [only, { ...only, name: 'again', role: 'test' }] });
  await simulate(project, undefined);
  await train(project, { name: 'm', preset, settings }, ONE_THREAD);
  const { longRollout, meanShape } = await evaluate(project, 'm', {}, { rivalSeconds: 0 });
  expect(longRollout.rms).toBeLessThan(0.4 * meanShape.rms);

  const cloth = LearnedCloth.load(project.runs.modelBytes('m'));
  for (let frame = 1; frame < 50; frame++) cloth.step([]);
  const middle = (frames, frame: number) => frames[363 * frame + 3 * 60];
  expect(middle(cloth.positions, 0)).toBeCloseTo(middle(storedFrames(project, 'a'), 49), 1.5);
});

test('the extra data is in the project only while its run is unfinished', async () => {
  const project = sheetProject();
  await simulate(project, undefined);
  const size = () =>
    statSync(project.path).size +
    (statSync(`${project.path}-wal`, { throwIfNoEntry: false })?.size ?? 0);
  const before = size();
  const request = {
    name: 'm',
    preset: 'auto',
    settings: { ...SMALL, 'steps.dynamics': 300, 'data.multiple': 8 },
  };
  const stop = new AbortController();
  const stopped = train(project, request, {
    ...ONE_THREAD,
    signal: stop.signal,
    onEvent: (event) => event.type === 'loss' && event.point.step > 150 && stop.abort(),
  });
  await expect(stopped).rejects.toMatchObject({ name: 'AbortError' });
  const during = size();
  expect((await train(project, { name: 'm' }, ONE_THREAD)).status).toBe('resumed');
  expect(during - before).toBeGreaterThan(500_000);
  expect(size() - before).toBeLessThan(150_000);
});

describe('an auto model of a small towel that is folded', () => {
  const TABLE_TOP = -0.003;
  let cloth: LearnedCloth;
  let track;
  beforeAll(async () => {
    const folder = makeFolder();
    const example = EXAMPLES.filter(({ name }) => name === 'fold')[0].scene;
    const scene = parseScene({
      ...example,
      ...{ mesh: { ...example.mesh, resolution: 7 }, selfCollision: false, integrator: 'euler' },
      grasps: [0, 6].map((vertex) => ({ name: `${vertex}`, vertices: [vertex] })),
      obstacles: [{ kind: 'floor', height: TABLE_TOP, friction: 0.5 }],
      sequences: example.sequences.slice(0, 7),
    });
    const [file, files] = [path.join(folder, 'fold.selvage'), () => new Uint8Array()];
    Project.create(file, new ResolvedScene(scene, files), files);
    await Project.use(file, async (project) => {
      await simulate(project, undefined);
      await train(
        project,
        {
          name: 'm',
          preset: 'auto',
          settings: { ...SMALL, 'data.multiple': 6 },
        },
        ONE_THREAD,
      );
      cloth = LearnedCloth.load(project.runs.modelBytes('m'));
      track = project.resolved().sequence('fold-01').track;
    });
    return () => removeFolder(folder);
  }, 120_000);
  const heights = () => cloth.positions.filter((_, at) => at % 3 === 2);

  test.each([[[1, 1]], [[0, 0]]])('lies still for 10 s with the grips %j', (closed) => {
    cloth.reset();
    for (let frame = 0; frame < 600; frame++) {
      cloth.step(cloth.restPoses(), closed);
      expect(largestDifference(cloth.positions, cloth.startShape)).toBeLessThan(0.01);
    }
    expect(cloth.outOfRange()).toEqual([]);
  });

  test('falls when it is let go half way, and never enters the table', () => {
    cloth.reset();
    const top = Array.from({ length: 100 }, (_, frame) => posesAt(track, frame)[2]);
    const release = top.indexOf(Math.max(...top));
    for (let frame = 1; frame < release + 90; frame++) {
      cloth.step(posesAt(track, frame), frame <= release ? [1, 1] : [0, 0]);
      if (frame > release) expect(Math.min(...heights())).toBeGreaterThan(TABLE_TOP + 0.0029);
      if (frame > release + 3) expect(heights()[0]).toBeLessThan(top[release]);
    }
    expect(Math.max(...heights())).toBeLessThan(0.4 * top[release]);
  });

  test('gives chosen vertices of a cloth that is let go and taken again', () => {
    cloth.reset();
    const [whole, chosen] = [
      cloth.batch(1, { folds: false }),
      cloth.batch(1, { vertices: [3, 0] }),
    ];
    for (let frame = 1; frame < 60; frame++) {
      const closed = frame > 20 && frame < 25 ? [0, 1] : [1, 1];
      const [all, some] = [whole, chosen].map((batch) => batch.step(posesAt(track, frame), closed));
      expect(largestDifference(some, [...all.subarray(9, 12), ...all.subarray(0, 3)])).toBeLessThan(
        1e-3,
      );
    }
  });
});
