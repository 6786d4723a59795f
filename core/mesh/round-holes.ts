// Bends a grid so that the stepped rims of its holes become circles.
import { boundarySides, vertexNeighbours } from './topology.ts';
import type { TriangleMesh } from './triangle-mesh.ts';

export interface Hole {
  readonly center: readonly [x: number, y: number];
  readonly radius: number;
}

const SMOOTHING_PASSES = 6;
/** Of a triangle of the even grid. A rim vertex stops short of its circle to leave this much. */
const LEAST_AREA = 0.15;

function doubleArea(p: Float64Array, a: number, b: number, c: number): number {
  const [x, y] = [p[3 * a], p[3 * a + 1]];
  return (p[3 * b] - x) * (p[3 * c + 1] - y) - (p[3 * b + 1] - y) * (p[3 * c] - x);
}

function smallestArea(positions: Float64Array, corners: ArrayLike<number>): number {
  const [a, b, c, d, e, f] = Array.from(corners);
  return Math.min(doubleArea(positions, a, b, c), doubleArea(positions, d, e, f));
}

/** Of a square's two triangles a, b, c and a, c, d: these, or those of its other diagonal. */
function betterCut(positions: Float64Array, square: Uint32Array, even: number): ArrayLike<number> {
  const [a, b, c, , , d] = square;
  const other = [a, b, d, b, c, d];
  const gain = smallestArea(positions, other) - smallestArea(positions, square);
  return gain > 0.1 * even ? other : square;
}

/** The grid keeps its vertices and its outline. It has two triangles in a row for each square. */
export function withRoundHoles(
  grid: TriangleMesh,
  size: number,
  holes: readonly Hole[],
): TriangleMesh {
  const { positions: rest } = grid;
  const even = doubleArea(rest, grid.triangles[0], grid.triangles[1], grid.triangles[2]);
  const rim = new Set(boundarySides(grid.triangles).map((side) => grid.triangles[side]));
  const shifts = new Float64Array(rest.length);
  for (const vertex of rim) {
    const [x, y] = rest.subarray(3 * vertex);
    if (Math.min(x, y, size - x, size - y) < 1e-9 * size) continue;
    const reaches = holes.map(({ center }) => Math.hypot(x - center[0], y - center[1]));
    const gaps = holes.map(({ radius }, at) => Math.abs(reaches[at] - radius));
    const nearest = gaps.indexOf(Math.min(...gaps));
    const { center, radius } = holes[nearest];
    const growth = radius / (reaches[nearest] || radius) - 1;
    shifts.set([growth * (x - center[0]), growth * (y - center[1])], 3 * vertex);
  }

  // The cloth around a hole shares the shift, so that no square is crushed.
  const { starts, neighbours } = vertexNeighbours(grid);
  for (let pass = 0; pass < SMOOTHING_PASSES; pass++) {
    const before = shifts.slice();
    for (let vertex = 0; 3 * vertex < rest.length; vertex++) {
      const around = neighbours.subarray(starts[vertex], starts[vertex + 1]);
      for (let axis = 0; axis < 2 && !rim.has(vertex); axis++) {
        const sum = around.reduce((total, other) => total + before[3 * other + axis], 0);
        shifts[3 * vertex + axis] = sum / around.length;
      }
    }
  }

  for (;;) {
    const positions = rest.map((value, at) => value + shifts[at]);
    const triangles = new Uint32Array(grid.triangles.length);
    const crushed = new Set<number>();
    for (let first = 0; first < triangles.length; first += 6) {
      const square = grid.triangles.subarray(first, first + 6);
      const cut = betterCut(positions, square, even);
      triangles.set(cut, first);
      if (smallestArea(positions, cut) < LEAST_AREA * even) square.forEach((at) => crushed.add(at));
    }
    if (crushed.size === 0) return { positions, triangles };
    for (const vertex of crushed) for (const axis of [0, 1]) shifts[3 * vertex + axis] *= 0.8;
  }
}
