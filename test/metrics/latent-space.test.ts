import { describe, expect, test } from 'vitest';
import { Random } from '../../core/linalg/random.ts';
import { latentMap, thinnedIndices } from '../../core/metrics/latent-map.ts';
import { retrievalScores } from '../../core/metrics/retrieval.ts';

const onLine = (places: number[], labels: string) => ({
  vectors: Float64Array.from(places),
  labels: [...labels],
});

/** Three clusters in six dimensions, `apart` standard deviations out along an axis each. */
function clusters(count: number, apart: number, scale = 1) {
  const random = new Random(3);
  const labels = Array.from({ length: count }, (_, at) => at % 3);
  const vectors = Float32Array.from(
    { length: 6 * count },
    (_, at) => scale * (random.normal() + (at % 6 === labels[Math.floor(at / 6)] ? apart : 0)),
  );
  return { vectors, labels };
}

describe('retrieval', () => {
  test('matches a ranking worked by hand', () => {
    const gallery = onLine([4, 1, 3, 2], 'abba');
    const { whole, atCutoff, queries } = retrievalScores(onLine([0, 0], 'ac'), {
      gallery,
      cutoff: 2,
    });
    const [second, third, fourth] = [3, 4, 5].map((rank) => 1 / Math.log2(rank));
    expect(queries).toBe(1);
    expect(whole.ndcg).toBeCloseTo((second + fourth) / (1 + second), 12);
    expect(atCutoff.ndcg).toBeCloseTo(second / (1 + second), 12);
    expect(whole.chance).toBeCloseTo((1 + second + third + fourth) / 2 / (1 + second), 12);
    expect(atCutoff.chance).toBeCloseTo(0.5, 12);
  });

  test('leave-one-out does not find the query itself', () => {
    const { whole, atCutoff } = retrievalScores(onLine([0, 1, 10, 11], 'abba'), { cutoff: 1 });
    expect(atCutoff.ndcg).toBe(0);
    expect(whole.ndcg).toBeCloseTo((0.5 + 1 / Math.log2(3)) / 2, 12);
  });

  test('separate clusters score 1, and mixed ones what chance gives', () => {
    const [apart, mixed] = [30, 0].map((distance) => retrievalScores(clusters(300, distance)));
    for (const depth of ['whole', 'atCutoff'] as const) {
      expect(apart[depth].ndcg).toBeCloseTo(1, 12);
      expect(Math.abs(mixed[depth].ndcg - mixed[depth].chance)).toBeLessThan(0.03);
    }
  });

  test('equal vectors score exactly chance, though sorted by label', () => {
    const { whole, atCutoff } = retrievalScores(onLine([1, 1, 1, 1, 1], 'aaabb'), { cutoff: 2 });
    expect(whole.ndcg).toBeCloseTo(whole.chance, 12);
    expect(atCutoff.ndcg).toBeCloseTo(atCutoff.chance, 12);
  });

  test('refuses what it cannot score', () => {
    expect(() => retrievalScores(onLine([0, 1], 'ab'))).toThrow('No frame has another');
    expect(() => retrievalScores(onLine([], ''))).toThrow('No frame has another');
    expect(() => retrievalScores(onLine([0, NaN], 'aa'))).toThrow('not finite');
    expect(() => retrievalScores(onLine([0, 1, 2], 'aa'))).toThrow('not rows');
    expect(() => retrievalScores(onLine([0, 1], 'aa'), { cutoff: 0 })).toThrow('cut-off');
    const gallery = onLine([0, 1], 'a');
    expect(() => retrievalScores(onLine([0], 'a'), { gallery })).toThrow('dimension');
  });
});

describe('the latent map', () => {
  test.each([1e-9, 1e9])('keeps clusters apart at a scale of %d, when thinned', async (scale) => {
    const { vectors, labels } = clusters(400, 12, scale);
    const { indices, points } = await latentMap(vectors, 6, { maxPoints: 90 });
    expect(points).toHaveLength(180);
    expect(Math.min(...points)).toBeCloseTo(0, 6);
    expect(Math.max(...points)).toBeCloseTo(1, 6);
    const mapped = { vectors: points, labels: indices.map((index) => labels[index]) };
    expect(retrievalScores(mapped).whole.ndcg).toBeGreaterThan(0.99);
  });

  test('a seed decides the map, and progress reaches 1', async () => {
    const { vectors } = clusters(30, 5);
    let share = 0;
    const first = await latentMap(vectors, 6, { onProgress: (done) => (share = done) });
    expect(share).toBe(1);
    expect(await latentMap(vectors, 6)).toEqual(first);
    expect((await latentMap(vectors, 6, { seed: 2 })).points).not.toEqual(first.points);
  });

  test('a cloth at rest, with or without a few other frames, has a finite map', async () => {
    for (const others of [[], [1, -300, 7e4]]) {
      const { points } = await latentMap(Float32Array.from([...Array(40).fill(0), ...others]), 1);
      expect(points.every((value) => value >= 0 && value <= 1)).toBe(true);
    }
  });

  test('too few frames are refused', async () => {
    await expect(latentMap(new Float32Array(14), 2)).rejects.toThrow('at least 8 frames');
  });

  test('thinning takes one of each stretch, at every phase of a cycle', () => {
    const kept = thinnedIndices(1000, 100, 1);
    expect(kept.map((index) => Math.floor(index / 10))).toEqual([...Array(100).keys()]);
    expect(new Set(kept.map((index) => index % 10)).size).toBe(10);
    expect(thinnedIndices(3, 100, 1)).toEqual([0, 1, 2]);
  });
});
