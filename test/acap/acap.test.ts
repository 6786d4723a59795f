import fc from 'fast-check';
import { expect, test } from 'vitest';
import { weightedEdges } from '../../core/acap/edge-weights.ts';
import { poissonSystem } from '../../core/acap/poisson.ts';
import { AcapTransform } from '../../core/acap/transform.ts';
import { InverseAcapKernel } from '../../core/kernels/inverse-acap.ts';
import { Workspace } from '../../core/kernels/workspace.ts';
import { cross, dot, type Vector3 } from '../../core/linalg/vector3.ts';
import { createBall } from '../../core/mesh/ball.ts';
import { createSheet } from '../../core/mesh/sheet.ts';
import { meshEdges } from '../../core/mesh/topology.ts';
import type { TriangleMesh } from '../../core/mesh/triangle-mesh.ts';
import {
  dotProduct,
  jittered,
  largestDifference,
  mapPoints,
  noise,
  strip,
} from '../support/cloths.ts';

const workspace = new Workspace();
const own = (values: ArrayLike<number>) => workspace.copy(Float32Array, values);

function roundTripper(mesh: TriangleMesh, pins: number[]) {
  const transform = new AcapTransform(workspace, mesh, pins);
  const inverse = new InverseAcapKernel(workspace, poissonSystem(mesh, pins));
  return (positions: Float64Array) => {
    const targets = pins.flatMap((vertex) => [...positions.subarray(3 * vertex, 3 * vertex + 3)]);
    const out = own(new Float32Array(positions.length));
    inverse.apply(own(transform.features(positions)), own([1, 0, 0, 0, 0, ...targets]), out);
    return largestDifference(out, positions);
  };
}

function turned(log: Vector3, point: Vector3) {
  const angle = Math.hypot(...log);
  const axis = log.map((part) => part / (angle || 1)) as Vector3;
  const across = cross(axis, point);
  return point.map(
    (part, at) =>
      part * Math.cos(angle) +
      across[at] * Math.sin(angle) +
      axis[at] * dot(axis, point) * (1 - Math.cos(angle)),
  );
}

const part = (most: number) => fc.double({ min: -most, max: most, noNaN: true });
const vector = (most: number) => fc.tuple(part(most), part(most), part(most));

test('a rigid motion of a flat sheet round-trips to 1e-5 m', () => {
  const mesh = createSheet({ resolution: 17, size: 1 });
  const error = roundTripper(mesh, [0, 16]);
  fc.assert(
    fc.property(vector(4), vector(0.5), (log, shift) => {
      const moved = mapPoints(mesh.positions, (...point) =>
        turned(log, point).map((value, at) => value + shift[at]),
      );
      expect(error(moved)).toBeLessThan(1e-5);
    }),
    {
      examples: [
        [
          [Math.PI, 0, 0],
          [0, 0, 0],
        ],
        [
          [0, 0, 0],
          [0, 0, 0],
        ],
      ],
    },
  );
});

test('so does a rigid motion of a ball, and a shear of a sheet with obtuse triangles', () => {
  const ball = createBall({ resolution: 4, radius: 0.3 });
  expect(
    roundTripper(ball, [0])(mapPoints(ball.positions, (...point) => turned([1, 2, -0.5], point))),
  ).toBeLessThan(1e-5);
  const sheet = createSheet({ resolution: 9, size: 1 });
  const obtuse = {
    ...sheet,
    positions: mapPoints(sheet.positions, (x, y) => [x + 2 * y, y / 2, 0]),
  };
  expect(Math.min(...weightedEdges(obtuse).weights)).toBeGreaterThan(0);
  expect(
    roundTripper(
      obtuse,
      [0],
    )(mapPoints(obtuse.positions, (x, y) => [0.9 * x, y + 0.1 * x, 0.3 * y])),
  ).toBeLessThan(1e-5);
});

test('the features are log R, then S − I', () => {
  const mesh = createSheet({ resolution: 3, size: 1 });
  const moved = mapPoints(mesh.positions, (x, y) =>
    turned([0.3, -1, 2], [1.2 * x + 0.1 * y, 0.1 * x + 0.9 * y, 0]),
  );
  const features = new AcapTransform(workspace, mesh).features(moved);
  const expected = Array(9).fill([0.3, -1, 2, 0.2, -0.1, 0, 0.1, 0, 0]).flat();
  expect(largestDifference(features, expected)).toBeLessThan(1e-5);
});

const CELLS = 64;
const ribbon = strip(CELLS, (along, across) => [along / CELLS, across / 16, 0]);

function rolled(turns: number) {
  const radius = 1 / (2 * Math.PI * turns);
  return mapPoints(ribbon.positions, (x, y) => [
    radius * Math.sin(x / radius),
    y,
    radius * (1 - Math.cos(x / radius)),
  ]);
}

test('features are continuous along a lone strip rolled twice round', () => {
  const features = new AcapTransform(workspace, ribbon).features(rolled(2));
  const edges = meshEdges(ribbon);
  const of = (vertex: number) => features.subarray(9 * vertex, 9 * vertex + 9);
  for (let at = 0; at < edges.length; at += 2)
    expect(largestDifference(of(edges[at]), of(edges[at + 1]))).toBeLessThan(0.35);
  expect(Math.abs(of(2 * CELLS)[1] + 4 * Math.PI)).toBeLessThan(0.15);
  expect(roundTripper(ribbon, [0, 1])(rolled(2))).toBeLessThan(0.002);
});

test('and through time as it rolls up', () => {
  const frames = Float64Array.from(
    Array.from({ length: 80 }, (_, at) => [...rolled((at + 1) / 40)]).flat(),
  );
  const features = new AcapTransform(workspace, ribbon).features(frames);
  const size = features.length / 80;
  expect(largestDifference(features.subarray(size), features.subarray(0, -size))).toBeLessThan(0.2);
  expect(Math.abs(features[features.length - 8] + 4 * Math.PI)).toBeLessThan(0.15);
});

test('crumpled and collapsed shapes still give finite features', () => {
  const mesh = createSheet({ resolution: 6, size: 1 });
  const shapes = [
    jittered(mesh.positions, 1, 1),
    mapPoints(mesh.positions, (x) => [x, 0, 0]),
    mesh.positions.map(() => 0),
  ];
  for (const shape of shapes)
    expect(new AcapTransform(workspace, mesh).features(shape).every(Number.isFinite)).toBe(true);
});

test.each([0, 1, 5])(
  "the inverse's gradient matches finite differences, at rotations of about %i",
  (size) => {
    const mesh = createBall({ resolution: 2, radius: 1 });
    const inverse = new InverseAcapKernel(workspace, poissonSystem(mesh, [0, 5]));
    const boundaryCondition = own([0.6, 0.8, 0.1, 0.2, 0.3, ...noise(1, 6)]);
    const features = noise(2, 3 * mesh.positions.length).map(
      (value, at) => value * (at % 9 < 3 ? size : 0.2),
    );
    const upstream = own(noise(3, mesh.positions.length));
    const [positions, gradient] = [own(upstream), own(features)];
    inverse.backward(own(features), boundaryCondition, upstream, gradient);
    const differences = features.map((value, at) => {
      const [above, below] = [0.02, -0.02].map((step) => {
        inverse.apply(own(features.with(at, value + step)), boundaryCondition, positions);
        return dotProduct(positions, upstream);
      });
      return (above - below) / 0.04;
    });
    expect(largestDifference(gradient, differences) / Math.max(...gradient)).toBeLessThan(1e-3);
  },
);

test('a piece that no pin holds is named', () => {
  const pieces = {
    positions: Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 0, 1, 1),
    triangles: Uint32Array.of(0, 1, 2, 3, 4, 5),
  };
  expect(() => poissonSystem(pieces, [1])).toThrow(
    /No grasp holds the piece of cloth with vertex 3/,
  );
});
