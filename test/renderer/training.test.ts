import { describe, expect, it } from 'vitest';
import { PRESETS, resolveSettings } from '../../core/learn/settings.ts';
import type { LossPoint } from '../../core/learn/training/run.ts';
import { lossSeries, stageMarks, withPoint } from '../../renderer/training/loss-curves.ts';
import { SETTING_FIELDS } from '../../renderer/training/setting-fields.ts';
import { readTypedNumber } from '../../renderer/ui/typed-number.ts';

const POINTS: LossPoint[] = [
  { step: 1, stage: 'embedding', train: { vert: 1 }, heldOut: { vert: 2 } },
  { step: 2, stage: 'embedding', train: { vert: 0.5 } },
  { step: 3, stage: 'dynamics', train: { sim: 1 } },
];

describe('loss curves', () => {
  it('breaks a line where a stage lacks its loss, and not where a point skips it', () => {
    expect(lossSeries(POINTS).map(({ label, values }) => [label, values])).toEqual([
      ['Vertices', [1, 0.5, null]],
      ['Vertices, held out', [2, undefined, null]],
      ['Latent step', [null, null, 1]],
    ]);
  });

  it('replaces the steps that a resumed run repeats', () => {
    const repeated: LossPoint = { step: 2, stage: 'embedding', train: { vert: 0.4 } };
    expect(withPoint(POINTS, repeated)).toEqual([POINTS[0], repeated]);
  });

  it('marks only the stages that have steps', () => {
    const steps = { 'steps.embedding': 40, 'steps.dynamics': 0, 'steps.joint': 5 };
    expect(stageMarks(resolveSettings('quick', steps))).toEqual([
      { x: 0, label: 'embedding' },
      { x: 40, label: 'joint' },
    ]);
  });
});

describe('the Advanced settings', () => {
  it.each(Object.entries(PRESETS))('has a field that takes each value of %s', (_, { settings }) => {
    const shown = SETTING_FIELDS.map(({ key, choices, limits }) => {
      const text = String(settings[key]);
      const typed = readTypedNumber(text, limits);
      const number = 'value' in typed ? typed.value : typed.problem;
      return [key, choices ? choices.find((choice) => choice === text) : number];
    });
    expect(Object.fromEntries(shown)).toEqual(settings);
  });

  it.each([
    ['', 'Enter a number.'],
    ['Infinity', 'Enter a number.'],
    ['2,5', 'Enter a whole number.'],
    ['0', 'Enter 1 or more.'],
  ])('says what is wrong with a latent size of "%s"', (text, problem) => {
    const limits = SETTING_FIELDS.find(({ key }) => key === 'latent')?.limits ?? {};
    expect(readTypedNumber(text, limits)).toEqual({ problem });
  });
});

it('smoothing averages within a stage, and raw values need the scales', () => {
  const point = (step: number, stage: 'dynamics' | 'joint', sim: number) => ({
    step,
    stage,
    train: { sim },
  });
  const points = [point(1, 'dynamics', 1), point(2, 'dynamics', 10), point(3, 'joint', 2)];
  expect(lossSeries(points, { smoothed: true })[0].values).toEqual([1, 6, 2]);
  expect(lossSeries(points, { raw: true })).toEqual([]);
  const scaled = points.map((one) => ({ ...one, scales: { sim: 0.5 } }));
  expect(lossSeries(scaled, { raw: true })[0].values).toEqual([0.5, 5, 1]);
});
