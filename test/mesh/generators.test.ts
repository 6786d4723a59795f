import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cross, dot, positionOf } from '../../core/linalg/vector3.ts';
import { createBall } from '../../core/mesh/ball.ts';
import { inspectMesh } from '../../core/mesh/inspect.ts';
import { vertexAreas } from '../../core/mesh/measure.ts';
import { repairMesh } from '../../core/mesh/repair.ts';
import { createSheet, cutSheet } from '../../core/mesh/sheet.ts';
import { meshEdges, meshHinges, vertexNeighbours } from '../../core/mesh/topology.ts';

const square = createSheet({ resolution: 2, size: 3 });

test('a sheet is numbered row by row, and cut from (i, j) to (i + 1, j + 1)', () => {
  expect([...square.positions]).toEqual([0, 0, 0, 3, 0, 0, 0, 3, 0, 3, 3, 0]);
  expect([...square.triangles]).toEqual([0, 1, 3, 0, 3, 2]);
});

test('edges, neighbours, hinges and vertex areas of one square', () => {
  expect([...meshEdges(square)]).toEqual([0, 1, 0, 2, 0, 3, 1, 3, 2, 3]);
  const { starts, neighbours } = vertexNeighbours(square);
  expect([...starts]).toEqual([0, 3, 5, 7, 10]);
  expect([...neighbours]).toEqual([1, 2, 3, 0, 3, 0, 3, 0, 1, 2]);
  expect([...meshHinges(square)]).toEqual([3, 0, 1, 2]);
  expect([...vertexAreas(square)]).toEqual([3, 1.5, 1.5, 3]);
});

test('an edge of three triangles has two hinges', () => {
  const triangles = Uint32Array.of(0, 1, 2, 1, 0, 3, 1, 0, 4);
  const hinges = meshHinges({ positions: new Float64Array(15), triangles });
  expect([...hinges]).toEqual([0, 1, 2, 3, 1, 0, 3, 4]);
});

test('a hole adds a boundary loop and drops the vertices inside it', () => {
  const sheet = cutSheet({ resolution: 5, size: 4, holes: [{ center: [2, 2], radius: 1 }] });
  expect(inspectMesh(sheet)).toMatchObject({ vertices: 24, area: 12, boundaryLoops: 2 });
  expect([...sheet.meshVertex.subarray(11, 14)]).toEqual([11, -1, 12]);
});

test('a hole that cuts nothing, or everything, is refused', () => {
  const cut = (radius: number) => () =>
    cutSheet({ resolution: 5, size: 4, holes: [{ center: [2, 2], radius }] });
  expect(cut(0.1)).toThrow('mesh.holes[0]');
  expect(cut(9)).toThrow('leave nothing');
});

test('a ball is closed, round and faces out', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 8 }), (resolution) => {
      const ball = createBall({ resolution, radius: 2 });
      expect(inspectMesh(repairMesh(ball))).toMatchObject({
        vertices: 6 * resolution ** 2 + 2,
        components: 1,
        boundaryLoops: 0,
        repairs: [],
      });
      const corners = [...ball.triangles].map((vertex) => positionOf(ball.positions, vertex));
      for (let at = 0; at < corners.length; at += 3) {
        expect(Math.hypot(...corners[at])).toBeCloseTo(2, 12);
        expect(dot(corners[at], cross(corners[at + 1], corners[at + 2]))).toBeGreaterThan(0);
      }
    }),
    { numRuns: 10 },
  );
});

test('a ball of even resolution has a vertex at its very top', () => {
  const { positions } = createBall({ resolution: 16, radius: 2 });
  expect(positions.length / 3).toBe(1538);
  expect(positionOf(positions, 144)).toEqual([0, 0, 2]);
});
