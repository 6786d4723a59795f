import { expect, test } from 'vitest';
import { framesOf } from '../../core/formats/writers/clip.ts';
import type { JobEvent } from '../../core/jobs/context.ts';
import { evaluate } from '../../core/jobs/models/evaluate.ts';
import { modelWarnings } from '../../core/jobs/models/model-warnings.ts';
import { rollout } from '../../core/jobs/models/rollout.ts';
import { train } from '../../core/jobs/models/train.ts';
import { prune } from '../../core/jobs/projects/prune.ts';
import { referenceFrames } from '../../core/jobs/simulation/frame-source.ts';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { projectState } from '../../core/project/project-state.ts';
import type { Project } from '../../core/project/project.ts';
import { DENIM, editScene, sheetProject, TINY_TRAINING } from '../project/fixtures.ts';

async function trainedProject(settings = {}) {
  const project = sheetProject();
  await simulate(project, undefined, { threads: 1 });
  await train(project, { name: 'm', settings: { ...TINY_TRAINING, ...settings } }, { threads: 1 });
  return project;
}

const simulatedStage = (event: JobEvent) =>
  event.type === 'progress' && event.progress.stage !== 'evaluating' ? event.progress : undefined;

/** The frames that the rivals simulate. */
async function workOf(project: Project, name: string) {
  let frames = 0;
  await evaluate(project, name, { onEvent: (event) => simulatedStage(event) && frames++ });
  return frames;
}

test('scores the frames that a rollout gives, beside every rival', async () => {
  const project = await trainedProject();
  const scores = await evaluate(project, 'm');
  const [learned, reference] = [
    rollout(project, 'm', 'unseen'),
    referenceFrames(project, 'unseen'),
  ].map((source) =>
    [...framesOf(source)].slice(source.frameCount >> 1).flatMap((frame) => [...frame]),
  );
  const squares = learned.reduce((sum, value, at) => sum + (value - reference[at]) ** 2, 0);
  expect(scores.settled.rms).toBeCloseTo(1000 * Math.sqrt(squares / learned.length), 3);
  expect(scores.meanShape.model.rms).toBeCloseTo(scores.longRollout.rms, 9);

  const { replay, coarse, referenceSpread: floor, frames } = scores;
  expect([replay?.frames, coarse?.frames, floor?.frames]).toEqual([frames, frames, frames]);
  expect(replay?.sequences).toEqual([expect.stringMatching(/small|medium/)]);
  expect(floor?.rms).toBeGreaterThan(0);
  expect(floor?.rms).toBeLessThan((coarse?.rms ?? 0) / 2);
  expect(floor?.settled.strain).toBeCloseTo(scores.settled.reference.strain, 3);
  expect(coarse?.vertices).toBeLessThan((floor?.vertices ?? 0) / 2);
  expect(projectState(project).runs[0].model?.evaluation).toEqual(scores);
});

test('every model shares the simulated rivals, until the cloth changes', async () => {
  const project = await trainedProject();
  const { frames } = project.resolved().find('unseen');
  expect((await evaluate(project, 'm', {}, { rivalSeconds: 0 })).coarse).toBeNull();
  expect(await workOf(project, 'm')).toBe(2 * frames);
  await train(project, { name: 'other', settings: { ...TINY_TRAINING, seed: 2 } }, { threads: 1 });
  prune(project);
  expect(await workOf(project, 'other')).toBe(0);
  const [first, other] = projectState(project).runs.map(({ model }) => model?.evaluation);
  expect(first?.verdict && first.coarse?.rms).toBeGreaterThan(0);
  expect(other?.verdict && other.coarse?.rms).toBe(first?.verdict && first.coarse?.rms);

  editScene(project, { material: DENIM });
  await simulate(project, undefined, { threads: 1 });
  expect(await workOf(project, 'm')).toBe(2 * frames);
});

test('a rival that is cut short or stopped goes on to the same scores', async () => {
  const whole = await evaluate(await trainedProject(), 'm');
  const project = await trainedProject();
  const brief = await evaluate(project, 'm', {}, { rivalSeconds: 1e-9 });
  expect(brief.coarse).toBeNull();

  const stop = new AbortController();
  const onEvent = (event: JobEvent) => simulatedStage(event)?.done === 20 && stop.abort();
  await expect(evaluate(project, 'm', { signal: stop.signal, onEvent })).rejects.toThrow(/abort/);
  const part = await evaluate(project, 'm', {}, { rivalSeconds: 0 });
  expect(part.coarse).toMatchObject({ frames: 20, isUnfinished: true });
  const early = whole.errorOverTime.learned.slice(1, 20);
  expect(part.coarse?.model.rms).toBeCloseTo(Math.hypot(...early) / Math.sqrt(19), 9);
  expect(part.verdict.notes.join()).toContain('covers only 20 of');

  const resumed = await evaluate(project, 'm');
  expect(resumed.coarse?.settled).toEqual(whole.coarse?.settled);
  expect(resumed.referenceSpread?.settled).toEqual(whole.referenceSpread?.settled);
});

test('a poor model gets a warning at export, though nobody scored it', async () => {
  const untrained = { dynamics: 'plain', 'steps.dynamics': 0, 'steps.joint': 0 };
  const project = await trainedProject(untrained);
  const warnings = await modelWarnings(project, 'm');
  expect(warnings).toEqual([expect.stringMatching(/no better than .*replay/)]);
  expect(projectState(project).runs[0].model?.evaluation).toBeUndefined();
  expect([(await evaluate(project, 'm', {}, { rivalSeconds: 0 })).verdict.text]).toEqual(warnings);
});

test('training reports the held-out rollout error in mm, and the raw losses', async () => {
  const { runs } = await trainedProject();
  const points = runs.losses(runs.latest('m')).filter(({ heldOut }) => heldOut);
  for (const { stage, rolloutError, train: losses, scales = {} } of points) {
    expect((rolloutError ?? 0) > 0.01).toBe(stage !== 'embedding');
    expect(Object.keys(scales)).toEqual(Object.keys(losses));
  }
  expect(new Set(points.map(({ stage }) => stage)).size).toBeGreaterThan(1);
});
