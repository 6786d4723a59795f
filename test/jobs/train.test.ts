import { expect, test } from 'vitest';
import { evaluate } from '../../core/jobs/models/evaluate.ts';
import { rollout } from '../../core/jobs/models/rollout.ts';
import { train } from '../../core/jobs/models/train.ts';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { projectState } from '../../core/project/project-state.ts';
import type { Project } from '../../core/project/project.ts';
import { DENIM, editScene, sheetProject, TINY_TRAINING } from '../project/fixtures.ts';

const REQUEST = { name: 'm', settings: TINY_TRAINING };

async function trainedProject(): Promise<Project> {
  const project = sheetProject();
  await simulate(project, ['small', 'medium']);
  await train(project, REQUEST);
  return project;
}

function modelOf(project: Project): string {
  return Buffer.from(project.runs.modelBytes('m')).toString('base64');
}

test.each(['embedding', 'dynamics'])(
  'a run cancelled in the %s stage resumes to the model of an uninterrupted one',
  async (stage) => {
    const whole = await trainedProject();
    const controller = new AbortController();
    const resumed = sheetProject();
    await simulate(resumed, undefined);
    const cancelled = train(resumed, REQUEST, {
      signal: controller.signal,
      onEvent(event) {
        if (event.type === 'loss' && event.point.stage === stage) controller.abort();
      },
    });
    await expect(cancelled).rejects.toMatchObject({ name: 'AbortError' });
    expect(projectState(resumed).runs).toMatchObject([{ status: 'unfinished', model: undefined }]);

    expect((await train(resumed, { name: 'm' })).status).toBe('resumed');
    expect(modelOf(resumed)).toBe(modelOf(whole));
    const [a, b] = [whole, resumed].map(({ runs }) => runs.losses(runs.latest('m')));
    expect(a.length).toBeGreaterThan(0);
    expect(b).toEqual(a);
  },
);

test('a finished run is not redone, but other settings replace it', async () => {
  const project = await trainedProject();
  const first = modelOf(project);
  expect((await train(project, REQUEST)).status).toBe('up-to-date');
  const reseeded = { name: 'm', settings: { ...TINY_TRAINING, seed: 2 } };
  expect((await train(project, reseeded)).status).toBe('trained');
  expect(modelOf(project)).not.toBe(first);
});

test('a diverging run is recorded, and leaves the finished model', async () => {
  const project = await trainedProject();
  const first = modelOf(project);
  const diverging = { name: 'm', settings: { ...TINY_TRAINING, 'rate.embedding': 1e6 } };
  await expect(train(project, diverging)).rejects.toThrow(/diverged.*earlier model/);
  expect(modelOf(project)).toBe(first);
  expect(projectState(project).runs).toMatchObject([{ status: 'failed', model: {} }]);

  await train(project, REQUEST);
  expect(projectState(project).runs).toMatchObject([{ status: 'finished' }]);
});

test('an edit marks a model and its scores out of date, and keeps both', async () => {
  const project = await trainedProject();
  await expect(evaluate(project, 'm')).rejects.toThrow(/"unseen".*Simulate it first/);
  await simulate(project, undefined);
  const evaluation = await evaluate(project, 'm');
  expect(projectState(project).runs).toMatchObject([
    { outOfDate: false, model: { evaluation, evaluationOutOfDate: false } },
  ]);

  editScene(project, { material: DENIM });
  expect(projectState(project).runs).toMatchObject([
    { outOfDate: true, model: { evaluation, evaluationOutOfDate: true, fitsCloth: true } },
  ]);
  await expect(train(project, REQUEST)).rejects.toThrow(/Simulate it first/);

  editScene(project, { frameRate: 120 });
  expect(projectState(project).runs[0].model?.fitsCloth).toBe(false);
  expect(() => rollout(project, 'm', 'unseen')).toThrow(/Train it again/);
});

test('a model on the 12-of-17 split is scored without test sequences', async () => {
  const project = sheetProject();
  editScene(project, { sequences: project.resolved().scene.sequences.slice(0, 2) });
  await simulate(project, undefined);
  await train(project, { ...REQUEST, preset: 'paper' });
  expect((await evaluate(project, 'm')).shortRollout.rms).toBeGreaterThan(0);
});
