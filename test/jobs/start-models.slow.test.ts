import { expect, test } from 'vitest';
import { framesOf } from '../../core/formats/writers/clip.ts';
import { fit } from '../../core/jobs/fitting/fit.ts';
import { evaluate } from '../../core/jobs/models/evaluate.ts';
import { rollout } from '../../core/jobs/models/rollout.ts';
import { train } from '../../core/jobs/models/train.ts';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { LearnedCloth } from '../../core/runtime/index.ts';
import { editScene, FRAME_SIZE, sheetProject, storedFrames } from '../project/fixtures.ts';

const settings = { 'steps.embedding': 200, 'steps.dynamics': 200, 'steps.joint': 5, latent: 8 };
const shake = (seed: number, more = {}) => ({
  name: `shake-${seed}`,
  frames: 120,
  motion: { kind: 'random', seed, amplitude: 0.15 },
  ...more,
});

test.each([
  ['held', {}],
  ['let go', { grips: [{ grasp: 'right', time: 1.2, closed: false }] }],
])('a model of cloth that is %s starts where its sequences do', async (_, more) => {
  const sequences = [
    ...[1, 2, 3].map((seed) => shake(seed, more)),
    shake(4, { role: 'test' }),
    shake(5, { role: 'test', start: { sequence: 'shake-1', frame: 100 } }),
  ];
  const project = sheetProject({ start: 'settled', sequences });
  await simulate(project, undefined);
  await train(project, { name: 'model', settings });
  const learned = LearnedCloth.load(project.runs.modelBytes('model'));
  expect(learned.startShape).toEqual(storedFrames(project, 'shake-4').subarray(0, FRAME_SIZE));

  for (const name of ['shake-4', 'shake-5']) {
    const reference = storedFrames(project, name);
    const [first, second] = framesOf(rollout(project, 'model', name));
    expect(first).toEqual(Float32Array.from(reference.subarray(0, FRAME_SIZE)));
    // The rest shape is more than a metre from either start.
    const errors = second.map((value, at) => Math.abs(value - reference[FRAME_SIZE + at]));
    expect(Math.max(...errors)).toBeLessThan(0.05);
  }
  const { errorOverTime } = await evaluate(project, 'model');
  expect(errorOverTime.learned[0]).toBeLessThan(0.001);
  expect(errorOverTime.meanShape[0]).toBeLessThan(0.001);
});

test('a fit settles each trial, and follows a start from a frame', async () => {
  const sequences = [
    shake(1, { frames: 60 }),
    shake(2, { frames: 40, role: 'test', start: { sequence: 'shake-1', frame: 40 } }),
  ];
  const project = sheetProject({ start: 'settled', sequences });
  await simulate(project, undefined);
  const observed = sequences.map((sequence, index) => {
    const frames = storedFrames(project, sequence.name);
    const rows = Array.from({ length: sequence.frames }, (_, frame) =>
      [frame / 60, ...frames.subarray(frame * FRAME_SIZE + 66, frame * FRAME_SIZE + 69)].join(),
    );
    const bytes = Buffer.from(['time,v22_x,v22_y,v22_z', ...rows].join('\n'));
    const path = project.files.add(`${sequence.name}.csv`, bytes);
    return { ...sequence, observations: { path, relative: index === 0 } };
  });
  editScene(project, { sequences: observed });
  const { before, after } = await fit(project);
  expect(before).toBeLessThan(0.01);
  expect(after).toBeLessThan(2);
});
