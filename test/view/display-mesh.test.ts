import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { boxAround } from '../../core/linalg/box.ts';
import { extremePoints } from '../../core/linalg/extreme-points.ts';
import { length, positionOf } from '../../core/linalg/vector3.ts';
import { createBall } from '../../core/mesh/ball.ts';
import { withoutUnusedVertices } from '../../core/mesh/imported-mesh.ts';
import { createSheet } from '../../core/mesh/sheet.ts';
import type { TriangleMesh } from '../../core/mesh/triangle-mesh.ts';
import { DisplayMesh, smoothingLevels } from '../../core/view/display-mesh.ts';
import { fabricLayout } from '../../core/view/fabric-layout.ts';

function drawn(mesh: TriangleMesh, levels: number) {
  const display = new DisplayMesh(mesh, fabricLayout(withoutUnusedVertices(mesh)), levels);
  const [positions, normals] = [0, 1].map(() => new Float32Array(3 * display.vertexCount));
  display.shape(mesh.positions, positions, normals);
  const points = Array.from({ length: display.vertexCount }, (_, at) => positionOf(positions, at));
  return { display, points };
}

describe('the mesh that is drawn', () => {
  it.each([0, 2])('lays the check and the hem exactly on a sheet, smoothed %i times', (levels) => {
    const { display, points } = drawn(createSheet({ resolution: 5, size: 1 }), levels);
    expect(points).toHaveLength((4 * 2 ** levels + 1) ** 2);
    for (const [at, [x, y, z]] of points.entries()) {
      const [u, v, toEnds, toSides] = display.fabric.subarray(4 * at);
      expect([u, v, z]).toEqual([x, y, 0]);
      const widths = [y, x].map((part) => Math.min(part, 1 - part) / 0.02);
      for (const [axis, distance] of [toEnds, toSides].entries()) {
        if (widths[axis] < 13 / 2 ** levels) expect(distance).toBeCloseTo(widths[axis], 3);
        else expect(distance).toBeGreaterThan(1);
      }
    }
  });

  it('rounds a coarse ball through its own vertices, with no hem and no gap at a seam', () => {
    const ball = createBall({ resolution: 4, radius: 1 });
    const { display, points } = drawn(ball, 2);
    expect(points.slice(0, 98).flat()).toEqual([...Float32Array.from(ball.positions)]);
    // The middles of its flat triangles are 6% short.
    expect(Math.max(...points.map((point) => Math.abs(length(point) - 1)))).toBeLessThan(0.015);
    expect(points.length).toBeGreaterThan(6 * 16 ** 2 + 2);
    expect(new Set(points.map(String)).size).toBe(6 * 16 ** 2 + 2);
    expect(Math.min(...display.fabric.filter((_, at) => at % 4 > 1))).toBeGreaterThan(1);
    const heights = Float32Array.from(ball.positions.filter((_, at) => at % 3 === 2));
    const spread = display.spread(heights, new Float32Array(points.length));
    expect(Math.max(...spread.map((value, at) => Math.abs(value - points[at][2])))).toBeLessThan(
      0.08,
    );
  });

  it('smooths only what is coarse', () => {
    expect([25, 289, 1089, 4225, 40_000].map(smoothingLevels)).toEqual([2, 2, 1, 0, 0]);
  });
});

it('outlines any points by some that have the same box', () => {
  const part = fc.integer({ min: -50, max: 50 });
  fc.assert(
    fc.property(
      fc.array(fc.tuple(part, part, part), { minLength: 1, maxLength: 300 }),
      (points) => {
        expect(boxAround(extremePoints(points.flat()).flat())).toEqual(boxAround(points.flat()));
      },
    ),
  );
});
