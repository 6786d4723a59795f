import { expect, test } from 'vitest';
import { runCourse } from './obstacle-course.ts';

const seeds = (count: number) => Array.from({ length: count }, (_, at) => at + 1);

test.each(seeds(50))('no triangle crosses an obstacle or the cloth on course %i', (seed) => {
  const { name, throughObstacle, throughItself, unconverged } = runCourse(seed);
  expect([throughObstacle, throughItself, unconverged], name).toEqual([0, 0, 0]);
});

test('each kind of course does run into its obstacle, and the check sees that', () => {
  for (const seed of seeds(9)) {
    const { name, throughObstacle } = runCourse(seed, false);
    expect(throughObstacle, name).toBeGreaterThan(0);
  }
});
