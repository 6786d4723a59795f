import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { trainModel } from '../../core/learn/training/train.ts';
import { resolveSettings } from '../../core/learn/settings.ts';
import { InputError, LearnedCloth } from '../../core/runtime/index.ts';
import { NearestSurface } from '../../core/runtime/observing/nearest-surface.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { jittered, mapPoints, sheetCloth } from '../support/cloths.ts';
import { cameraAt, faulty, followed, markersOn } from '../support/sensors.ts';
import { simulated, smallRun, swayingTrack } from '../support/small-run.ts';

const MARKERS = [2, 12, 15, 17, 30, 33, 35];
const run = smallRun();
const { triangles, positions: rest } = run.cloth.mesh;
const camera = () => cameraAt([0.5, -2, 0.6], [0.5, 0.2, -0.4], triangles);
// The real cloth is not the one that the model learned.
const real = { ...run.cloth, material: { ...run.cloth.material, damping: 2.5 } };
const track = swayingTrack(real, 9, 150);
const frames = simulated(real, track);
const unseen = [{ name: 'real', role: 'test' as const, track, loadFrames: () => frames }];
const frameAt = (frame: number) => frames.subarray(frame * rest.length, (frame + 1) * rest.length);
const errorOf = (a: ArrayLike<number>, b: Float64Array) =>
  1000 * Math.sqrt(b.reduce((sum, part, at) => sum + (part - a[at]) ** 2, 0) / b.length);

const SETTINGS = {
  quick: run.settings,
  auto: resolveSettings('auto', {
    ...{ latent: 16, hidden: 32, rollouts: 16, unroll: 24 },
    ...{ 'steps.dynamics': 300, 'data.multiple': 0 },
  }),
};

describe.each(['quick', 'auto'] as const)('a %s model', (preset) => {
  let bytes: Uint8Array;
  const load = () => LearnedCloth.load(bytes);
  const blindTo = (last: number) => {
    const cloth = load();
    for (let frame = 1; frame <= last; frame++) cloth.step(posesAt(track, frame));
    return cloth;
  };
  beforeAll(async () => {
    bytes = await trainModel({ ...run, settings: SETTINGS[preset] });
  });

  test.each([
    ['markers', () => markersOn(MARKERS)],
    ['a cloud', camera],
  ])('follows %s, with or without gaps and outliers', (_, sensor) => {
    const blind = followed(load(), unseen).error;
    const clean = followed(load(), unseen, sensor()).error;
    const spoiled = followed(load(), unseen, faulty(sensor(), { missing: 0.1, outliers: 0.1 }));
    expect(clean).toBeLessThan(blind / 3);
    expect(spoiled.error).toBeLessThan(blind / 3);
  });

  test('predicts better from what it has seen', () => {
    const [cloth, sensor] = [load(), markersOn(MARKERS)];
    const errors = { ahead: 0, blind: 0, unchanged: 0 };
    for (let frame = 1; frame <= 140; frame++) {
      cloth.step(posesAt(track, frame));
      cloth.observe(...sensor(frameAt(frame), frame));
      if (frame % 10 > 0) continue;
      const [ahead, truth] = [cloth.batch(1), frameAt(frame + 6)];
      for (let step = 1; step <= 6; step++) ahead.advance(posesAt(track, frame + step));
      errors.ahead += errorOf(ahead.decode(), truth);
      errors.blind += errorOf(blindTo(frame + 6).positions, truth);
      errors.unchanged += errorOf(cloth.positions, truth);
    }
    expect(errors.ahead).toBeLessThan(Math.min(errors.blind, errors.unchanged) / 2);
  });

  test.each([
    ['markers', () => markersOn(MARKERS)],
    ['a cloud', camera],
  ])('starts from %s of a hanging cloth', (_, sensor) => {
    const cloth = blindTo(5);
    const [points, options] = sensor()(frameAt(140), 0);
    const report = cloth.startFrom(points, { ...options, poses: posesAt(track, 140) });
    expect(report.isKnown).toBe(true);
    expect(cloth.frame).toBe(0);
    expect(errorOf(cloth.positions, frameAt(140))).toBeLessThan(25);
    expect(errorOf(rest, frameAt(140))).toBeGreaterThan(300);
  });

  test('says that a shape is unknown, and stays as it was', () => {
    const [cloth, twin] = [blindTo(100), blindTo(100)];
    const elsewhere = mapPoints(frameAt(100), (x, y, z) => [x + 3, y, z + 2]);
    for (const options of [{}, { vertices: [...Array(36).keys()] }]) {
      for (const report of [
        cloth.observe(elsewhere, options),
        cloth.startFrom(elsewhere, options),
      ]) {
        expect(report).toMatchObject({ isKnown: false, seen: 36 });
        expect(report.distance).toBeGreaterThan(1);
      }
    }
    expect(cloth.step(posesAt(track, 101))).toEqual(twin.step(posesAt(track, 101)));
  });

  test('counts a stray marker, and takes no notice of it', () => {
    const [cloth, twin] = [load(), load()];
    const sensor = markersOn(MARKERS);
    for (let frame = 1; frame <= 120; frame++) {
      const [points, options] = sensor(frameAt(frame), frame);
      const [stray, gap] = [5, NaN].map((value) => (frame < 120 ? points : points.with(19, value)));
      for (const one of [cloth, twin]) one.step(posesAt(track, frame));
      const reports = [cloth.observe(stray, options), twin.observe(gap, options)];
      if (frame === 120) expect(reports).toMatchObject([{ seen: 7, outliers: 1 }, { seen: 6 }]);
    }
    expect(errorOf(cloth.positions, Float64Array.from(twin.positions))).toBeLessThan(0.5);
  });

  test('refuses a bad array, and goes on as if it had not been given', () => {
    const [cloth, twin] = [blindTo(30), blindTo(30)];
    const [points, options] = markersOn(MARKERS)(frameAt(30), 30);
    const refusals: [unknown, object, RegExp][] = [
      [points.slice(1), {}, /x, y, z for each/],
      [[[0, 0, 0]], {}, /flat list/],
      [['0', '0', '0'], {}, /flat list/],
      [undefined, {}, /flat list/],
      [points, { vertices: [1] }, /7 points, but 1 vertices/],
      [[0, 0, 0], { vertices: [36] }, /no vertex 36/],
      [points, { ...options, noise: -1 }, /noise/],
      [points, { ...options, noise: [1, 1] }, /noise/],
      [{ length: 1e9 }, {}, /at most 5000000/],
    ];
    for (const [bad, given, message] of refusals) {
      for (const method of ['observe', 'startFrom'] as const) {
        expect(() => cloth[method](bad as number[], given)).toThrow(InputError);
        expect(() => cloth[method](bad as number[], given)).toThrow(message);
      }
    }
    expect(() => cloth.startFrom([NaN, 0, 0])).toThrow(/Every point is missing/);
    expect(() => cloth.startFrom(points, { poses: [1] })).toThrow(/7 numbers/);
    for (const none of [[], [NaN, 0, 0, 0, Infinity, 0]]) expect(cloth.observe(none).seen).toBe(0);
    expect(cloth.observe(points, options)).toEqual(twin.observe(points, options));
    expect(cloth.step(posesAt(track, 31))).toEqual(twin.step(posesAt(track, 31)));
  });

  test('stays finite whatever it is shown, and forgets it at a reset', () => {
    const cloth = load();
    const cloud = fc.array(fc.tuple(...[0, 1, 2].map(() => fc.double({ min: -2, max: 2 }))));
    fc.assert(
      fc.property(cloud, fc.boolean(), (points, areMarkers) => {
        cloth.step(posesAt(track, 1));
        const vertices = areMarkers ? points.map((_, at) => (7 * at) % 36) : undefined;
        const { distance } = cloth.observe(points.flat(), { vertices, noise: 0 });
        expect([distance, ...cloth.positions].every(Number.isFinite)).toBe(true);
      }),
      { numRuns: 30 },
    );
    const [again, fresh] = [cloth, load()].map((one) => followed(one, unseen, markersOn(MARKERS)));
    expect(again.error).toBeCloseTo(fresh.error, 1);
  });
});

test('the nearest point on a rough sheet is as near as any on a fine grid over it', () => {
  const { mesh } = sheetCloth(20);
  const shape = Float32Array.from(jittered(mesh.positions, 1, 0.004));
  const surface = new NearestSurface(mesh);
  const at = (corners: ArrayLike<number>, weights: ArrayLike<number>, point: number[]) =>
    Math.hypot(
      ...point.map((part, axis) =>
        [0, 1, 2].reduce((left, one) => left - weights[one] * shape[3 * corners[one] + axis], part),
      ),
    );
  const grid = [0, 1, 2, 3, 4].flatMap((s) =>
    [0, 1, 2, 3, 4].filter((t) => s + t <= 4).map((t) => [1 - (s + t) / 4, s / 4, t / 4]),
  );
  const place = fc.double({ min: -0.2, max: 1.2, noNaN: true });
  fc.assert(
    fc.property(place, place, fc.double({ min: -0.03, max: 0.03, noNaN: true }), (x, y, z) => {
      const { corners, weights } = surface.find(shape, x, y, z);
      expect(Math.min(...weights)).toBeGreaterThan(-1e-9);
      let least = Infinity;
      for (let first = 0; first < mesh.triangles.length; first += 3) {
        const triangle = mesh.triangles.subarray(first, first + 3);
        least = Math.min(least, ...grid.map((one) => at(triangle, one, [x, y, z])));
      }
      expect(at(corners, weights, [x, y, z])).toBeLessThan(least + 1e-6);
    }),
    { numRuns: 30 },
  );
});
