import { expect, test } from 'vitest';
import { CollisionDetector } from '../../core/kernels/collision-detector.ts';
import { Workspace } from '../../core/kernels/workspace.ts';
import { Random } from '../../core/linalg/random.ts';
import { createSheet } from '../../core/mesh/sheet.ts';
import { collisionMesh } from '../../core/physics/collision/collision-meshes.ts';
import { DUPLICATE_REACH, withoutDuplicates } from '../../core/physics/collision/duplicates.ts';
import { countIntersections } from '../support/intersections.ts';

const CLEARANCE = { gap: 0.003, margin: 0.0015, radius: 0, duplicateReach: DUPLICATE_REACH };

function detectorOf(positions: Float64Array, triangles: Uint32Array) {
  const detector = new CollisionDetector(new Workspace(), collisionMesh({ positions, triangles }));
  return (from: Float64Array, to: Float64Array) => {
    const pairs = withoutDuplicates(detector.find(from, to, CLEARANCE), from.length / 3);
    return Array.from({ length: pairs.count }, (_, index) => {
      pairs.select(index);
      return { distance: pairs.endDistance, upright: Math.abs(pairs.normal(2)) };
    });
  };
}

test('two triangles that cross at any time in a step are found to collide', () => {
  const random = Random.forStream(1, 0);
  const shape = (size: number) => Float64Array.from({ length: 18 }, () => size * random.uniform());
  const triangles = Uint32Array.of(0, 1, 2, 3, 4, 5);
  const find = detectorOf(shape(100), triangles);
  let [crossing, clear] = [0, 0];
  for (let trial = 0; trial < 1500; trial++) {
    const [from, move] = [shape(0.2), shape(trial % 2 ? 0.3 : 0.05)];
    const at = (time: number) => from.map((part, index) => part + time * move[index]);
    if (countIntersections(from, triangles) > 0) continue;
    const collides = find(from, at(1)).some(({ distance }) => distance === 0);
    const times = Array.from({ length: 10 }, (_, step) => (step + 1) / 10);
    if (times.some((time) => countIntersections(at(time), triangles) > 0)) {
      expect(collides).toBe(true);
      crossing++;
    } else if (!collides) clear++;
  }
  expect(crossing).toBeGreaterThan(100);
  expect(clear).toBeGreaterThan(500);
});

test('a layer that slides on a flat one is pushed only straight up', () => {
  const [lower, upper] = [0.2, 0.07].map((size) => createSheet({ resolution: 9, size }));
  const stacked = (shift: number, height: number) =>
    Float64Array.of(
      ...lower.positions,
      ...upper.positions.map((part, at) => part + [0.0513 + shift, 0.0471, height][at % 3]),
    );
  const triangles = Uint32Array.of(...lower.triangles, ...upper.triangles.map((at) => at + 81));
  const pairs = detectorOf(stacked(0, 1), triangles)(stacked(0, 0.0028), stacked(0.02, 0.0028));
  // Only beside the upper layer's rim may a pair slant.
  const slanting = pairs.filter(({ upright }) => upright < 0.9999);
  expect(pairs.length).toBeGreaterThan(81);
  expect(slanting.length).toBeLessThan(5);
});
