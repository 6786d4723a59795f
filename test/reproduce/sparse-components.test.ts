import { expect, test } from 'vitest';
import { createSheet } from '../../core/mesh/sheet.ts';
import { SparseComponents } from '../../core/reproduce/sparse-components.ts';
import { largestDifference, noise } from '../support/cloths.ts';

const mesh = createSheet({ resolution: 11, size: 1 });
const FRAMES = 80;
const distanceTo = (corner: number, vertex: number) =>
  Math.hypot(mesh.positions[3 * vertex] - corner, mesh.positions[3 * vertex + 1] - corner);

/** Two opposite corners move. They do so largely together, so PCA would mix them. */
function bumps(seed: number, channels: number) {
  const [shared, own] = [noise(seed, FRAMES), noise(seed + 1, FRAMES, 0.5)];
  return Float32Array.from({ length: FRAMES * 121 * channels }, (_, at) => {
    const [frame, vertex] = [Math.floor(at / channels / 121), Math.floor(at / channels) % 121];
    const [first, second] = [0, 1].map((corner) => Math.max(0, 0.35 - distanceTo(corner, vertex)));
    const channel = at % channels;
    return (
      3 +
      (channel + 1) * first * shared[frame] +
      (2 - channel) * second * (shared[frame] + own[frame])
    );
  });
}

function fitted(frames: Float32Array) {
  const sparse = new SparseComponents(mesh, frames, FRAMES, 2);
  Array.from(sparse.fit());
  return sparse;
}

test.each([3, 9])(
  'finds each corner on its own, with %i channels, and rebuilds new frames',
  (channels) => {
    const sparse = fitted(bumps(1, channels));
    const size = 121 * channels;
    const corners = [0, 1].map((component) => {
      const row = [...sparse.components.subarray(component * size, (component + 1) * size)];
      const near = (corner: number) =>
        Math.hypot(...row.filter((_, at) => distanceTo(corner, Math.floor(at / channels)) < 0.5));
      expect(Math.min(near(0), near(1))).toBe(0);
      return near(0) > 0 ? 0 : 1;
    });
    expect(corners.toSorted()).toEqual([0, 1]);
    const unseen = bumps(7, channels);
    const reach = largestDifference(
      unseen,
      unseen.map(() => 3),
    );
    expect(largestDifference(sparse.reconstruct(unseen), unseen)).toBeLessThan(0.01 * reach);
  },
);

test('frames that never move come back as they are', () => {
  const still = new Float32Array(FRAMES * 363).fill(2);
  expect(largestDifference(fitted(still).reconstruct(still), still)).toBeLessThan(1e-6);
});
