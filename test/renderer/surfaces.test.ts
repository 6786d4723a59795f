import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TargetShape } from '../../core/control/shape-error.ts';
import { quaternionOf } from '../../core/linalg/quaternion.ts';
import { along, length, subtract } from '../../core/linalg/vector3.ts';
import { createSheet } from '../../core/mesh/sheet.ts';
import { nearestSurface, surfaceAlong } from '../../core/scene/obstacles/nearest.ts';
import { obstacleAt, type ObstacleShape } from '../../core/scene/obstacles/obstacle.ts';
import { obstacleSurface } from '../../core/scene/obstacles/surface.ts';
import { mapPoints, placed } from '../../core/scene/placement.ts';
import { gapGauge } from '../../renderer/coloring/contact-gaps.ts';

const part = fc.integer({ min: -100, max: 100 }).map((at) => at / 97);
const points = fc.tuple(part, part, part);
const BOX: ObstacleShape = { kind: 'box', size: [0.4, 0.6, 0.2] };
const turned = (shape: ObstacleShape) => [
  { shape, friction: 0, poses: [0.1, 0, 0.2, ...quaternionOf([0.3, 0.5, 0])] },
];

test('a box and a mesh of it are equally far from any point', () => {
  const mesh = turned({ kind: 'mesh', mesh: obstacleSurface(BOX, 0) });
  fc.assert(
    fc.property(points, (point) => {
      expect(nearestSurface(mesh, 0, point)?.gap).toBeCloseTo(
        Math.abs(nearestSurface(turned(BOX), 0, point)?.gap ?? NaN),
        9,
      );
    }),
  );
});

test.each<ObstacleShape>([
  BOX,
  { kind: 'floor' },
  { kind: 'sphere', radius: 0.3 },
  { kind: 'capsule', radius: 0.1, length: 0.5 },
])(
  'the nearest point of a $kind is on it, and a ray along its normal comes back to it',
  (shape) => {
    fc.assert(
      fc.property(points, (point) => {
        const {
          at = point,
          normal = point,
          gap = NaN,
        } = nearestSurface(turned(shape), 0, point) ?? {};
        expect(length(subtract(along(at, normal, gap), point))).toBeCloseTo(0, 9);
        const hit = surfaceAlong(
          turned(shape),
          0,
          along(at, normal, 2),
          along([0, 0, 0], normal, -1),
        );
        expect(length(subtract(hit?.at ?? [9, 9, 9], at))).toBeLessThan(1e-3);
      }),
    );
  },
);

test('the gap is to an obstacle or another layer, and never to the cloth next to a vertex', () => {
  // Its vertices are 5 mm apart, which is well within the widest gap.
  const sheet = createSheet({ resolution: 21, size: 0.1 });
  const gauge = gapGauge(sheet, 0.003);
  expect(new Set(gauge(sheet.positions, [], 0))).toEqual(new Set([10]));
  expect(gauge(sheet.positions, [obstacleAt([0, 0, -0.007], { kind: 'floor' })], 0)[7]).toBeCloseTo(
    4,
  );
  const folded = mapPoints(sheet.positions, ([x, y]) =>
    y > 0.05 ? [x, 0.1 - y, 0.005] : [x, y, 0],
  );
  const gaps = gauge(folded, [], 0);
  expect([gaps[30], gaps[410]]).toEqual([expect.closeTo(2), expect.closeTo(2)]);
});

test('a target shape is drawn on a cloth that has only been carried and turned', () => {
  const target = mapPoints(createSheet({ resolution: 4, size: 1 }).positions, ([x, y]) => [
    x,
    y,
    x * y,
  ]);
  const carried = mapPoints(target, (point) =>
    placed(point, { position: [1, 2, 3], rotation: [0, 0, 70] }),
  );
  expect([...new TargetShape(target).placedAt(carried)]).toEqual(
    [...carried].map((at) => expect.closeTo(at, 9)),
  );
});
