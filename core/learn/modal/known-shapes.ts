import type { KnownShapes } from '../../runtime/model.ts';
import { distanceFromCentre } from '../../runtime/training-range.ts';

const BALLS = 96;
const LLOYD_ITERATIONS = 4;
/** A ball is this many times as wide as its frames need, and wider by this share of the mean ball. */
const MARGIN = { factor: 1.1, shareOfMean: 0.2 };
/** m */
const LEAST_RADIUS = 0.002;

/** Balls around k-means clusters (Lloyd 1982) of these latent vectors, which come in no special order. */
export function knownShapes(latents: readonly Float32Array[], scales: Float32Array): KnownShapes {
  const { length: size } = scales;
  const count = Math.min(BALLS, latents.length);
  const centres = new Float32Array(count * size);
  const balls = [...Array(count).keys()];
  for (const ball of balls)
    centres.set(latents[Math.floor((ball * latents.length) / count)], ball * size);
  const distance = (ball: number, latent: Float32Array): number =>
    distanceFromCentre({ scales, centres }, ball, latent);
  const clusters = (): Map<number, Float32Array[]> =>
    Map.groupBy(latents, (latent) => {
      const distances = balls.map((ball) => distance(ball, latent));
      return distances.indexOf(Math.min(...distances));
    });
  for (let iteration = 0; iteration < LLOYD_ITERATIONS; iteration++) {
    for (const [ball, members] of clusters()) {
      const mean = scales.map(
        (_, at) => members.reduce((sum, one) => sum + one[at], 0) / members.length,
      );
      centres.set(mean, ball * size);
    }
  }
  const needed = new Float32Array(count);
  for (const [ball, members] of clusters())
    needed[ball] = members.reduce((most, one) => Math.max(most, distance(ball, one)), 0);
  const spare = (MARGIN.shareOfMean * needed.reduce((sum, radius) => sum + radius, 0)) / count;
  const radii = needed.map((radius) => MARGIN.factor * radius + Math.max(spare, LEAST_RADIUS));
  return { scales, centres, radii };
}
