import { expect, test } from 'vitest';
import { EXAMPLES } from '../../core/examples/examples.ts';
import { createBall } from '../../core/mesh/ball.ts';
import { selfIntersections } from '../../core/mesh/self-intersections.ts';
import { ClothSimulator } from '../../core/physics/simulator.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { closedAt } from '../../core/scene/grasps/grips.ts';
import { sampleMotion } from '../../core/scene/motions/sample.ts';
import { resolveCloth } from '../../core/scene/resolve.ts';
import { countIntersections } from '../support/intersections.ts';
import { deepestInside } from '../support/obstacles.ts';

const noFiles = () => expect.unreachable('an example names no file');

function play(name: string, selfCollision: boolean) {
  const { scene } = EXAMPLES.find((example) => example.name === name) ?? expect.unreachable();
  const cloth = { ...resolveCloth(scene, noFiles), selfCollision };
  const track = sampleMotion(scene.sequences[0], cloth, noFiles);
  const simulator = new ClothSimulator(cloth);
  const intersections: number[] = [];
  for (let frame = 1; frame < track.frameCount; frame++) {
    expect(simulator.step(posesAt(track, frame), closedAt(track, frame)).converged).toBe(true);
    expect(deepestInside(cloth.obstacles[0], simulator.positions)).toBeLessThan(0.001);
    if (frame % 30 === 29)
      intersections.push(countIntersections(simulator.positions, cloth.mesh.triangles));
  }
  return intersections;
}

test('the folded towel passes through itself without self-collision, and never with it', () => {
  expect(Math.max(...play('fold', false))).toBeGreaterThan(0);
  expect(new Set(play('fold', true))).toEqual(new Set([0]));
});

test('nor does the flung sheet', () => {
  expect(new Set(play('fling', true))).toEqual(new Set([0]));
});

test('the places where a mesh passes through itself at rest are found', () => {
  const ball = createBall({ resolution: 5, radius: 1 });
  expect(selfIntersections(ball)).toEqual([]);
  const count = ball.positions.length / 3;
  const shifted = ball.positions.map((value, at) => value + [1.2, 0.01, 0.02][at % 3]);
  const pair = {
    positions: Float64Array.of(...ball.positions, ...shifted),
    triangles: Uint32Array.of(...ball.triangles, ...ball.triangles.map((vertex) => vertex + count)),
  };
  const places = selfIntersections(pair);
  // The plain count meets each edge once in each of its two triangles.
  expect(2 * places.length).toBe(countIntersections(pair.positions, pair.triangles));
  expect(places.length).toBeGreaterThan(20);
  for (const [x] of places) expect(Math.abs(x - 0.6)).toBeLessThan(0.05);
});
