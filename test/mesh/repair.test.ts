import fc from 'fast-check';
import { expect, test } from 'vitest';
import { positionOf } from '../../core/linalg/vector3.ts';
import { inspectMesh } from '../../core/mesh/inspect.ts';
import { triangleAreas } from '../../core/mesh/measure.ts';
import { repairMesh } from '../../core/mesh/repair.ts';
import { createSheet } from '../../core/mesh/sheet.ts';
import type { TriangleMesh } from '../../core/mesh/triangle-mesh.ts';

const sheet = createSheet({ resolution: 4, size: 3 });
const faces = Array.from({ length: 18 }, (_, at) => [...sheet.triangles.slice(3 * at, 3 * at + 3)]);

function meshOf(positions: Iterable<number>, triangles: Iterable<number>): TriangleMesh {
  return { positions: Float64Array.from(positions), triangles: Uint32Array.from(triangles) };
}

function repaired(mesh: TriangleMesh) {
  const report = inspectMesh(repairMesh(mesh));
  const counts = Object.fromEntries(report.repairs.map(({ kind, count }) => [kind, count]));
  return { ...report, counts };
}

function twoSheets(move: (point: number[]) => number[]): TriangleMesh {
  const points = Array.from({ length: 16 }, (_, vertex) => positionOf(sheet.positions, vertex));
  const second = sheet.triangles.map((vertex) => vertex + 16);
  return meshOf([...sheet.positions, ...points.flatMap(move)], [...sheet.triangles, ...second]);
}

test('a sound mesh is left exactly as it is', () => {
  expect(repairMesh(sheet)).toMatchObject({ mesh: sheet, repairs: [] });
});

test('loose triangles in any order, some doubled, become the sheet again', () => {
  const orders = fc.shuffledSubarray(faces, { minLength: faces.length });
  fc.assert(
    fc.property(orders, fc.subarray(faces), (order, doubled) => {
      const corners = [...order, ...doubled].flat();
      const points = corners.flatMap((vertex) => positionOf(sheet.positions, vertex));
      expect(repaired(meshOf(points, corners.keys()))).toMatchObject({
        vertices: 16,
        triangles: 18,
        components: 1,
        boundaryLoops: 1,
      });
    }),
  );
});

test('panels are welded along their seam', () => {
  const panels = twoSheets(([x, y, z]) => [x + 3, y, z]);
  expect(repaired(panels).counts).toEqual({ 'split-seams': 4 });
  expect(repairMesh(panels).meshVertex[16]).toBe(3);
});

test.each<[string, (point: number[]) => number[]]>([
  ['lie on one another', (point) => point],
  ['overlap by a strip', ([x, y, z]) => [x + 2, y, z]],
  ['touch at a corner', ([x, y, z]) => [x + 3, y + 3, z]],
  ['cross at inner vertices', ([x, y]) => [x, 1, y - 1]],
])('layers that %s stay apart', (_, move) => {
  expect(repaired(twoSheets(move))).toMatchObject({ components: 2, repairs: [] });
});

test('the fewer faces are turned over', () => {
  fc.assert(
    fc.property(fc.subarray(faces, { minLength: 1, maxLength: 8 }), (turned) => {
      const mixed = faces.flatMap((face) =>
        turned.includes(face) ? [face[0], face[2], face[1]] : face,
      );
      const { mesh, repairs } = repairMesh(meshOf(sheet.positions, mixed));
      expect(mesh).toEqual(sheet);
      expect(repairs).toMatchObject([{ kind: 'mixed-winding', count: turned.length }]);
    }),
  );
});

test('unused vertices and duplicate faces go, and the rest map back to the source', () => {
  const untidy = meshOf([1e9, 9, 9, 0, 0, 0, 1, 0, 0, 0, 1, 0], [1, 2, 3, 3, 2, 1]);
  expect(repaired(untidy).counts).toEqual({ 'duplicate-faces': 1, 'unused-vertices': 1 });
  expect([...repairMesh(untidy).sourceVertex]).toEqual([1, 2, 3]);
});

test('a face with its corners in a line leaves no slit', () => {
  const points = [0, 0, 0, 2, 0, 0, 1, 0, 0, 1, 1, 0, 1, -1, 0];
  const report = repaired(meshOf(points, [0, 2, 3, 2, 1, 3, 0, 1, 2, 1, 0, 4]));
  expect(report).toMatchObject({ triangles: 4, area: 2, boundaryLoops: 1 });
  expect(report.counts).toEqual({ 'zero-area-faces': 1 });
});

test('a sheet with a collapsed column stays in one piece', () => {
  const positions = sheet.positions.map((part, at) => (at % 3 === 0 && part === 2 ? 1 : part));
  const report = repaired({ ...sheet, positions });
  expect(report).toMatchObject({ vertices: 12, area: 9, components: 1, boundaryLoops: 1 });
  expect(report.counts).toEqual({ 'zero-area-faces': 6 });
});

test('however a mesh is crushed, no zero-area face and no unused vertex is left', () => {
  const lattice = fc.array(fc.integer({ min: 0, max: 2 }), { minLength: 48, maxLength: 48 });
  fc.assert(
    fc.property(lattice, (positions) => {
      const { mesh } = repairMesh(meshOf(positions, sheet.triangles));
      expect(Math.min(...triangleAreas(mesh))).toBeGreaterThanOrEqual(0.5);
      expect(new Set(mesh.triangles).size).toBe(mesh.positions.length / 3);
    }),
    { numRuns: 300 },
  );
});
