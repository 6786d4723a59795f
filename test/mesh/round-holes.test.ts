import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EXAMPLES } from '../../core/examples/examples.ts';
import { cross, positionOf, subtract } from '../../core/linalg/vector3.ts';
import { createSheet, cutSheet, type SheetOptions } from '../../core/mesh/sheet.ts';
import { boundarySides } from '../../core/mesh/topology.ts';

const sheetsWithHoles = EXAMPLES.flatMap(({ name, scene: { mesh } }) =>
  mesh.kind === 'sheet' && mesh.holes ? [[name, mesh] as const] : [],
);

/** How far each vertex of a hole's rim is from its circle, in radii. */
function rimErrors(options: SheetOptions) {
  const { positions, triangles } = createSheet(options);
  return boundarySides(triangles)
    .map((side) => positionOf(positions, triangles[side]))
    .filter(([x, y]) => Math.min(x, y, 1 - x, 1 - y) > 0)
    .map(([x, y]) =>
      Math.min(
        ...(options.holes ?? []).map(({ center, radius }) =>
          Math.abs(Math.hypot(x - center[0], y - center[1]) / radius - 1),
        ),
      ),
    );
}

test.each(sheetsWithHoles)('the holes of %s are round, and were not without the key', (_, mesh) => {
  expect(Math.max(...rimErrors(mesh))).toBeLessThan(1e-9);
  expect(Math.max(...rimErrors({ ...mesh, roundHoles: undefined }))).toBeGreaterThan(0.25);
});

test('any holes, even across the border or each other, keep the vertices and crush no triangle', () => {
  const share = (min: number, max: number) => fc.integer({ min, max }).map((at) => at / 100);
  const hole = fc.record({ center: fc.tuple(share(0, 100), share(0, 100)), radius: share(8, 25) });
  fc.assert(
    fc.property(
      fc.integer({ min: 11, max: 24 }),
      fc.array(hole, { minLength: 1, maxLength: 4 }),
      (resolution, holes) => {
        const options = { resolution, size: 1, holes };
        const { mesh, sourceVertex } = cutSheet({ ...options, roundHoles: true });
        expect(sourceVertex).toEqual(cutSheet(options).sourceVertex);
        const areas = Array.from({ length: mesh.triangles.length / 3 }, (_, at) => {
          const [a, b, c] = positionOf(mesh.triangles, at).map((vertex) =>
            positionOf(mesh.positions, vertex),
          );
          return cross(subtract(b, a), subtract(c, a))[2] * (resolution - 1) ** 2;
        });
        expect(Math.min(...areas)).toBeGreaterThan(0.149);
      },
    ),
    { numRuns: 30 },
  );
});
