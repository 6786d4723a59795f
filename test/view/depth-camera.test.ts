import { describe, expect, test } from 'vitest';
import { rotated } from '../../core/linalg/quaternion.ts';
import { along, length, positionOf, subtract } from '../../core/linalg/vector3.ts';
import { createBall } from '../../core/mesh/ball.ts';
import { createSheet } from '../../core/mesh/sheet.ts';
import { cameraSchema } from '../../core/scene/camera.ts';
import { obstacleAt } from '../../core/scene/obstacles/obstacle.ts';
import { DepthCamera, type Sight } from '../../core/view/depth-camera.ts';
import { deepestInside, SHAPES } from '../support/obstacles.ts';

const sheet = createSheet({ resolution: 5, size: 1 });
const ABOVE = { name: 'a', position: [0.5, 0.5, 2], target: [0.5, 0.5, 0], noise: 0, points: 1e5 };

function pointsOf(camera: object, sight: Partial<Sight> = {}) {
  const spec = cameraSchema.parse({ ...ABOVE, ...camera });
  const cloud = new DepthCamera(spec).pointCloud({ ...sheet, ...sight });
  return Array.from({ length: cloud.length / 3 }, (_, at) => positionOf(cloud, at));
}

test('a sheet fills the pixels that a pinhole gives it, each once', () => {
  // At 2 m the picture is 4 m high, so a pixel is 5 cm.
  const points = pointsOf({ fieldOfView: 90, resolution: [120, 80] });
  const cells = points.map(([x, y]) => [x, y].map((part) => (part / 0.05 - 0.5).toFixed(3)).join());
  const wanted = Array.from({ length: 400 }, (_, at) => [at % 20, Math.floor(at / 20)]);
  expect(cells.map((cell) => cell.replaceAll('-', '')).sort()).toEqual(
    wanted.map((cell) => cell.map((part) => part.toFixed(3)).join()).sort(),
  );
  expect(points.every(([, , z]) => Math.abs(z) < 1e-6)).toBe(true);
});

test('the cloth hides its own far side', () => {
  const position = [1, -2, 0.7] as const;
  const ball = createBall({ resolution: 12, radius: 0.5 });
  const centre = positionOf(ball.positions, 0).map((_, axis) => {
    const parts = ball.positions.filter((_, at) => at % 3 === axis);
    return (Math.min(...parts) + Math.max(...parts)) / 2;
  });
  const points = pointsOf({ position, target: centre, points: 2000 }, ball);
  expect(points).toHaveLength(2000);
  const horizon = Math.sqrt(length(subtract(position, centre)) ** 2 - 0.25);
  for (const point of points) {
    expect(length(subtract(point, centre))).toBeCloseTo(0.5, 2);
    expect(length(subtract(point, position))).toBeLessThan(horizon + 0.04);
  }
});

test('a sheet that reaches behind the camera is seen in front of it', () => {
  const points = pointsOf({ position: [0.5, 0.4, 0.05], target: [0.5, 1, 0] });
  expect(points.length).toBeGreaterThan(10_000);
  expect(points.every(([, y, z]) => y > 0.4 && y <= 1 && Math.abs(z) < 1e-6)).toBe(true);
  expect(pointsOf({ target: [0.5, 0.5, 3] })).toEqual([]);
});

describe.each(SHAPES)('a $kind', (shape) => {
  test('hides just the points behind it, as it stands in that frame', () => {
    const turn = [Math.sin(0.5) * 0.6, Math.sin(0.5) * 0.8, 0, Math.cos(0.5)];
    const centre = [0.45, 0.5, shape.kind === 'floor' ? 0 : 0.5] as const;
    const obstacle = { shape, friction: 0, poses: [9, 9, -9, 0, 0, 0, 1, ...centre, ...turn] };
    const camera = { position: [0.7, 0.2, 2], resolution: [64, 48], fieldOfView: 35 } as const;
    const all = pointsOf(camera, { obstacles: [obstacle], frame: 0 });
    const seen = new Set(pointsOf(camera, { obstacles: [obstacle], frame: 1 }).map(String));
    expect(all).toHaveLength(pointsOf(camera).length);
    expect(seen.size / all.length).toBeGreaterThan(0.1);
    expect(seen.size / all.length).toBeLessThan(0.9);
    for (const point of all) {
      const sightLine = Array.from({ length: 401 }, (_, at) => {
        const place = along(point, subtract(camera.position, point), at / 400);
        return rotated([-turn[0], -turn[1], -turn[2], turn[3]], subtract(place, centre));
      });
      const depth = deepestInside(obstacleAt([0, 0, 0], shape), sightLine.flat());
      if (Math.abs(depth) > 0.005) expect(seen.has(String(point))).toBe(depth < 0);
    }
  });
});

test('noise lies along the ray, and the seed, the stream and the frame fix it', () => {
  const camera = { noise: 0.01, points: 4000 };
  const points = pointsOf(camera);
  const errors = points.map((point) => {
    const ray = subtract(point, ABOVE.position);
    return (point[2] * length(ray)) / ray[2];
  });
  expect(Math.hypot(...errors) / Math.sqrt(errors.length)).toBeCloseTo(0.01, 3);
  expect(pointsOf(camera)).toEqual(points);
  const others = [
    pointsOf({ ...camera, seed: 2 }),
    pointsOf(camera, { stream: 1 }),
    pointsOf(camera, { frame: 1 }),
  ];
  for (const other of others) expect(other[0]).not.toEqual(points[0]);
});

test('a camera that looks at itself is refused', () => {
  expect(() => pointsOf({ target: ABOVE.position })).toThrow(/its own position/);
});
