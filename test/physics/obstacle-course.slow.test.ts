import { expect, test } from 'vitest';
import { largestDifference } from '../support/cloths.ts';
import { runCourse } from './obstacle-course.ts';

const seeds = (count: number) => Array.from({ length: count }, (_, at) => at + 1);

test.each(seeds(50))('no triangle crosses an obstacle or the cloth on course %i', (seed) => {
  const { name, throughObstacle, throughItself, unconverged, shapes } = runCourse(seed);
  expect([throughObstacle, throughItself, unconverged], name).toEqual([0, 0, 0]);
  // A cloth that missed the obstacle, or passed wholly through it between two frames, would show no crossing either.
  const unhindered = runCourse(seed, false).shapes;
  const detours = shapes.map((shape, frame) => largestDifference(shape, unhindered[frame]));
  expect(Math.max(...detours), name).toBeGreaterThan(0.02);
});

test.each([1, 5, 6])(
  'the check sees the crossings of course %i when the solver is not told of its obstacle',
  (seed) => {
    expect(runCourse(seed, false).throughObstacle).toBeGreaterThan(0);
  },
);
