// Flat meshes for the standard trials of a fabric.
import { Random } from '../../core/linalg/random.ts';
import type { TriangleMesh } from '../../core/mesh/triangle-mesh.ts';

export type Pattern = 'rising' | 'falling' | 'irregular';

/**
 * A grid from the origin, with vertex j · (columns + 1) + i near (i, j) · edge. An irregular one has
 * random diagonals, and its vertices moved by up to 0.3 of an edge, but for the first `fixedColumns`.
 */
export function grid(
  columns: number,
  rows: number,
  edge: number,
  pattern: Pattern,
  fixedColumns = 1,
): TriangleMesh {
  const random = new Random(7);
  const jitter = (moves: boolean) =>
    moves && pattern === 'irregular' ? 0.6 * (random.uniform() - 0.5) : 0;
  const positions: number[] = [];
  const triangles: number[] = [];
  for (let j = 0; j <= rows; j++) {
    for (let i = 0; i <= columns; i++) {
      positions.push(
        edge * (i + jitter(i >= fixedColumns && i < columns)),
        edge * (j + jitter(j > 0 && j < rows)),
        0,
      );
      if (i === columns || j === rows) continue;
      const a = j * (columns + 1) + i;
      const [b, c, d] = [a + 1, a + columns + 2, a + columns + 1];
      const rises = pattern === 'irregular' ? random.uniform() < 0.5 : pattern === 'rising';
      triangles.push(...(rises ? [a, b, c, a, c, d] : [a, b, d, b, c, d]));
    }
  }
  return { positions: Float64Array.from(positions), triangles: Uint32Array.from(triangles) };
}

/** A disc of rings, about `edge` apart, one of which has the radius `inner`. Each ring has its own number of vertices. */
export function disc(inner: number, outer: number, edge: number, seed = 1): TriangleMesh {
  const random = new Random(seed);
  const radiiFrom = (from: number, to: number) => {
    const count = Math.max(1, Math.round((to - from) / (0.9 * edge)));
    return Array.from({ length: count }, (_, at) => from + ((to - from) * (at + 1)) / count);
  };
  const positions = [0, 0, 0];
  const triangles: number[] = [];
  let last = [{ vertex: 0, angle: 0 }];
  for (const radius of [...radiiFrom(0, inner), ...radiiFrom(inner, outer)]) {
    const count = Math.round((2 * Math.PI * radius) / edge);
    const phase = random.uniform();
    const ring = Array.from({ length: count }, (_, at) => {
      const angle = (2 * Math.PI * (at + phase + 0.3 * (random.uniform() - 0.5))) / count;
      positions.push(radius * Math.cos(angle), radius * Math.sin(angle), 0);
      return { vertex: positions.length / 3 - 1, angle };
    });
    const at = (points: typeof ring, index: number) => {
      const { vertex, angle } = points[index % points.length];
      return { vertex, angle: angle + 2 * Math.PI * Math.floor(index / points.length) };
    };
    const innerSides = last.length > 1 ? last.length : 0;
    for (let i = 0, j = 0; i < innerSides || j < count;) {
      const [a, b, nextA, nextB] = [at(last, i), at(ring, j), at(last, i + 1), at(ring, j + 1)];
      const movesOutside =
        i === innerSides || (j < count && b.angle + nextB.angle < a.angle + nextA.angle);
      triangles.push(a.vertex, b.vertex, (movesOutside ? nextB : nextA).vertex);
      if (movesOutside) j++;
      else i++;
    }
    last = ring;
  }
  return { positions: Float64Array.from(positions), triangles: Uint32Array.from(triangles) };
}
