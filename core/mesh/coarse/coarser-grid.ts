// A coarser grid on some of a grid's own rows and columns.
import { type ImportedMesh, withoutUnusedVertices } from '../imported-mesh.ts';
import { createSheet } from '../sheet.ts';
import { type TriangleMesh, triangleCount, vertexCount } from '../triangle-mesh.ts';

/** Vertices along a side, if the mesh is connected as a generated sheet without holes is. */
export function gridResolution(mesh: TriangleMesh): number | undefined {
  const resolution = Math.sqrt(vertexCount(mesh));
  if (!Number.isInteger(resolution) || triangleCount(mesh) !== 2 * (resolution - 1) ** 2) {
    return undefined;
  }
  const { triangles } = createSheet({ resolution, size: 1 });
  return triangles.every((vertex, at) => vertex === mesh.triangles[at]) ? resolution : undefined;
}

/** `count` of the lines 0 to `last`, or more if more are required, spaced as evenly as those allow. */
function chooseLines(last: number, count: number, required: readonly number[]): number[] {
  const fixed = [...new Set([0, last, ...required])].sort((a, b) => a - b);
  const gaps = fixed
    .slice(1)
    .map((end, at) => ({ start: fixed[at], width: end - fixed[at], cells: 1 }));
  for (let lines = fixed.length; lines < Math.min(count, last + 1); lines++) {
    gaps.reduce((a, b) => (b.width / b.cells > a.width / a.cells ? b : a)).cells++;
  }
  const starts = gaps.flatMap(({ start, width, cells }) =>
    Array.from({ length: cells }, (_, cell) => start + Math.round((cell * width) / cells)),
  );
  return [...starts, last];
}

/** With `side` vertices along a side, among them all of `kept`. */
export function coarserGrid(
  mesh: TriangleMesh,
  resolution: number,
  side: number,
  kept: readonly number[],
): ImportedMesh {
  const [columns, rows] = [
    kept.map((vertex) => vertex % resolution),
    kept.map((vertex) => Math.floor(vertex / resolution)),
  ].map((required) => chooseLines(resolution - 1, side, required));
  const triangles = rows.slice(1).flatMap((_, j) =>
    columns.slice(1).flatMap((_, i) => {
      const corner = (right: number, up: number): number =>
        rows[j + up] * resolution + columns[i + right];
      return [corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 0), corner(1, 1), corner(0, 1)];
    }),
  );
  return withoutUnusedVertices({
    positions: mesh.positions,
    triangles: Uint32Array.from(triangles),
  });
}
