import { expect, test } from 'vitest';
import { Scorecard } from '../../core/metrics/scorecard.ts';
import { Sted } from '../../core/metrics/sted.ts';
import { ClothEnergy } from '../../core/physics/cloth-energy.ts';
import { mapPoints, sheetCloth } from '../support/cloths.ts';
import { simulated, swayingTrack } from '../support/small-run.ts';

const cloth = sheetCloth(5);
const frames = simulated(cloth, swayingTrack(cloth, 1, 20));

function scores(learned: Float64Array, reference: Float64Array, given = 0) {
  const scorecard = new Scorecard(cloth);
  scorecard.add(learned, reference, given);
  return scorecard.scores;
}

test('the reference scores nothing against itself, but for its own tolerance', () => {
  const { rms, sted, phys } = scores(frames, frames);
  expect([rms, sted]).toEqual([0, 0]);
  expect(phys).toBeLessThanOrEqual((cloth.tolerance * new ClothEnergy(cloth).weight) ** 2);
});

test('a shift shows in M_rms, per coordinate and in mm, and not in M_STED', () => {
  const { rms, sted } = scores(
    mapPoints(frames, (x, y, z) => [x + 0.003, y, z]),
    frames,
  );
  expect(rms).toBeCloseTo(Math.sqrt(3), 9);
  expect(sted).toBeLessThan(1e-9);
});

test('frames that the model was given are not scored', () => {
  expect(
    scores(
      frames.map((value, at) => (at < 150 ? value + 1 : value)),
      frames,
      2,
    ).rms,
  ).toBe(0);
});

test('M_phys of a cloth that floats is the squared weight of its free vertices', () => {
  const floating = Float64Array.from([0, 1, 2].flatMap(() => [...cloth.mesh.positions]));
  const cell = (0.2 * 9.81) / 16;
  const expected = (9 + 12 / 4 + 1 / 9 + 1 / 36) * cell ** 2;
  expect(scores(floating, floating).phys).toBeCloseTo(expected, 12);
});

const triangle = {
  positions: Float64Array.of(0, 0, 0, 3, 0, 0, 0, 4, 0),
  triangles: Uint32Array.of(0, 1, 2),
};

test("M_STED's spatial part matches a triangle worked out on paper", () => {
  const sted = new Sted(triangle);
  sted.add(triangle.positions.with(3, 4), triangle.positions);
  const [short, upright, long] = [1 / 3, 0, Math.sqrt(32) / 5 - 1];
  const deviation = (a: number, b: number, weightA: number, weightB: number) =>
    (Math.abs(a - b) * Math.sqrt(weightA * weightB)) / (weightA + weightB);
  const expected =
    (deviation(short, upright, 3, 4) +
      deviation(short, long, 3, 5) +
      deviation(upright, long, 4, 5)) /
    3;
  expect(sted.value).toBeCloseTo(expected, 12);
});

test('and so does its temporal part', () => {
  const twoFrames = (lift: number) =>
    Float64Array.of(
      ...triangle.positions,
      ...mapPoints(triangle.positions, (x, y) => [x, y, lift]),
    );
  const sted = new Sted(triangle);
  sted.add(twoFrames(5 * 0.0004), twoFrames(0));
  expect(sted.value).toBeCloseTo((9.144e-5 * (0.0005 - 0.0003)) / 0.0003, 12);
});
