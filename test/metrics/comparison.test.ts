import { describe, expect, test } from 'vitest';
import { nearestSequence, replayFrames } from '../../core/learn/evaluation/replay.ts';
import { createSheet } from '../../core/mesh/sheet.ts';
import type { Comparison } from '../../core/metrics/comparison.ts';
import { DeformationGauge } from '../../core/metrics/deformation-gauge.ts';
import { firstSettledFrame, scoreFrame, summarise } from '../../core/metrics/rollout-scores.ts';
import { scoreText } from '../../core/metrics/score-text.ts';
import { verdictOn } from '../../core/metrics/verdict.ts';
import { restPoses } from '../../core/scene/grasps/grasp-poses.ts';
import { largestDifference, mapPoints, sheetCloth, strip } from '../support/cloths.ts';

describe('deformation', () => {
  const arc = (turn: number) =>
    strip(8, (i, j) => [Math.sin(i * turn) / turn, j, (1 - Math.cos(i * turn)) / turn]);

  test('a uniform stretch is its strain, and bends nothing', () => {
    const mesh = createSheet({ resolution: 4, size: 1 });
    const gauge = new DeformationGauge(mesh);
    const stretched = mesh.positions.map((value) => 1.03 * value + 2);
    expect(gauge.strain(stretched)).toBeCloseTo(0.03, 12);
    expect(gauge.hingeAngle(stretched)).toBe(0);
  });

  test('the hinge angle counts from the rest shape, with its sign', () => {
    // Of the 15 hinges, the 7 rungs turn.
    const degrees = (turn: number) => ((7 / 15) * 180 * turn) / Math.PI;
    const gauge = new DeformationGauge(arc(0.1));
    expect(gauge.hingeAngle(arc(0.3).positions)).toBeCloseTo(degrees(0.2), 9);
    expect(gauge.hingeAngle(arc(-0.1).positions)).toBeCloseTo(degrees(0.2), 9);
  });
});

test('the settled part begins after 5 s, or half way through a short sequence', () => {
  expect([1200, 600, 180, 5].map((frames) => firstSettledFrame(frames, 60))).toEqual([
    300, 300, 90, 2,
  ]);
  const still = new Float64Array(6);
  const off = (mm: number) => scoreFrame(Float64Array.of(0, 0, mm / 1000, 0, 0, 0), still);
  const scores = summarise([{ frames: [900, 60, 6, 6].map(off), given: 1 }], 60);
  expect(scores.distance).toBeCloseTo(12);
  expect(scores.settled.distance).toBeCloseTo(3);
  expect(scores.settled.rms).toBeCloseTo(Math.sqrt(6));
});

test('a score is always short', () => {
  const scores = [2610204762868, 99960, 12345.6, 999.7, 25, 0.00123, 1.5e-7, 0, NaN, null];
  expect(scores.map(scoreText).join(' ')).toBe(
    '2.61e12 1.00e5 12346 1000 25.0 0.00123 1.50e-7 0 n/a n/a',
  );
});

describe('replay', () => {
  const cloth = sheetCloth(3);
  const rest = restPoses(cloth);
  /** The whole cloth slides along X. */
  const sliding = (speed: number, frameCount: number, closed?: Uint8Array) => {
    const steps = [...Array(frameCount).keys()];
    const poses = steps.flatMap((at) => [
      ...rest.map((part, i) => part + (i % 7 ? 0 : speed * at)),
    ]);
    const frames = steps.flatMap((at) => [
      ...mapPoints(cloth.mesh.positions, (x, y, z) => [x + speed * at, y, z]),
    ]);
    const track = { frameCount, graspCount: 2, poses: Float64Array.from(poses), closed };
    return {
      name: `${speed}`,
      role: 'train' as const,
      track,
      loadFrames: () => Float64Array.from(frames),
    };
  };
  const replay = (target: ReturnType<typeof sliding>, source: typeof target, isCarried: boolean) =>
    [...replayFrames(cloth, target.track, source.track, source.loadFrames(), isCarried)].flatMap(
      (shape) => [...shape],
    );

  test('takes the nearest grasp paths, and minds who lets go', () => {
    const { track } = sliding(0.011, 4);
    const [slow, near] = [sliding(0.001, 4), sliding(0.01, 9)];
    const dropped = sliding(0.011, 4, new Uint8Array(8));
    expect(nearestSequence(cloth, track, [slow, dropped, near])).toBe(near);
    expect(nearestSequence(cloth, track, [])).toBeUndefined();
  });

  test('is carried along by the grasps, also past the end of a shorter sequence', () => {
    const [target, source] = [sliding(0.03, 6), sliding(0.01, 4)];
    expect(largestDifference(replay(target, source, true), target.loadFrames())).toBeLessThan(1e-6);
    expect(largestDifference(replay(target, source, false), target.loadFrames())).toBeCloseTo(0.12);
  });

  test('stays behind once the grasps have let go', () => {
    const closed = Uint8Array.of(1, 1, 1, 1, 0, 0, 0, 0);
    const xOfFirstVertex = replay(sliding(0.03, 4, closed), sliding(0, 4), true).filter(
      (_, at) => at % 27 === 0,
    );
    expect(largestDifference(xOfFirstVertex, [0, 0.03, 0.03, 0.03])).toBeLessThan(1e-6);
  });
});

describe('the verdict', () => {
  const shape = { distance: 1, strain: 0.001, hingeAngle: 7 };
  const model = { rms: 20, settled: { rms: 22 }, msPerFrame: 1 };
  const rival = (rms: number, settled: number) => ({
    ...{ rms, distance: 1, settled: { ...shape, rms: settled }, frames: 100, model },
    ...{
      sequences: [],
      isCarried: true,
      vertices: 81,
      tolerance: 0.01,
      msPerFrame: 1,
      isUnfinished: false,
    },
  });
  const good: Comparison = {
    frames: 100,
    settled: { ...shape, rms: 22, reference: shape },
    meanShape: rival(100, 50),
    replay: rival(60, 60),
    coarse: rival(30, 30),
    referenceSpread: rival(5, 5),
  };
  const on = (changes: Partial<Comparison>, preset?: string) =>
    verdictOn({ ...good, ...changes }, { isUnseen: true, preset });

  test('needs a win both whole and after settling, but not over the floor', () => {
    expect(on({})).toMatchObject({ beatsRivals: true, beatenBy: [], notes: [] });
    expect(on({ meanShape: rival(100, 21) }).text).toMatch(
      /mean shape \(22.0 mm against 21.0 mm after settling\). Do not use it/,
    );
    expect(on({ replay: rival(19, 60), coarse: rival(20, 22) }).beatenBy).toEqual([
      'replay',
      'coarse',
    ]);
  });

  test('fails a model that diverged', () => {
    const lost = { ...rival(100, 50), model: { rms: NaN, settled: { rms: NaN } } };
    expect(on({ meanShape: lost }).text).toContain('no finite error');
  });

  test('says what was left out, and recommends no preset that was used', () => {
    expect(on({ coarse: null }).text).toContain('not been compared with a coarser');
    expect(on({ coarse: { ...rival(30, 30), frames: 40 } }).notes.join()).toContain(
      '40 of the 100',
    );
    expect(on({ replay: rival(9, 9) }).text).toContain('auto preset');
    expect(on({ replay: rival(9, 9) }, 'auto').text).not.toContain('auto preset');
  });

  test('names stretch and lost folds', () => {
    const { notes } = on({ settled: { ...good.settled, strain: 0.011, hingeAngle: 2.4 } });
    expect(notes.join()).toMatch(/strain is 1.10%.*0.100%.*angle is 2.40°.*7.00°/);
  });
});
