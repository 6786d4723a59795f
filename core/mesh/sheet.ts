import { InputError } from '../errors/input-error.ts';
import { type ImportedMesh, withoutUnusedVertices } from './imported-mesh.ts';
import { type Hole, withRoundHoles } from './round-holes.ts';
import type { TriangleMesh } from './triangle-mesh.ts';

export interface SheetOptions {
  /** Vertices along a side. */
  readonly resolution: number;
  readonly size: number;
  /** Each removes the squares whose centres lie within it. In the units of `size`. */
  readonly holes?: readonly Hole[];
  /** Moves the vertices around each hole onto its circle. */
  readonly roundHoles?: boolean;
}

/** A sheet, with the map between its vertices and those of the whole grid. */
export function cutSheet({ resolution, size, holes = [], roundHoles }: SheetOptions): ImportedMesh {
  const along = (step: number): number => (step * size) / (resolution - 1);
  const positions = new Float64Array(3 * resolution ** 2);
  const triangles: number[] = [];
  const idleHoles = new Set(holes);
  for (let j = 0; j < resolution; j++) {
    for (let i = 0; i < resolution; i++) {
      const vertex = j * resolution + i;
      positions.set([along(i), along(j)], 3 * vertex);
      if (Math.max(i, j) === resolution - 1) continue;
      const cutting = holes.filter(
        ({ center: [x, y], radius }) => Math.hypot(along(i + 0.5) - x, along(j + 0.5) - y) < radius,
      );
      for (const hole of cutting) idleHoles.delete(hole);
      const across = vertex + resolution + 1;
      if (cutting.length > 0) continue;
      triangles.push(vertex, vertex + 1, across, vertex, across, across - 1);
    }
  }
  const idle = holes.findIndex((hole) => idleHoles.has(hole));
  if (idle >= 0) {
    throw new InputError(
      `mesh.holes[${idle}]: it covers the centre of no square. Move it or widen it.`,
    );
  }
  if (triangles.length === 0) throw new InputError('mesh.holes: they leave nothing of the sheet.');
  const cut = withoutUnusedVertices({ positions, triangles: Uint32Array.from(triangles) });
  return roundHoles && holes.length > 0
    ? { ...cut, mesh: withRoundHoles(cut.mesh, size, holes) }
    : cut;
}

/**
 * A square in the plane z = 0, facing up. With no holes, vertex j·n + i is at
 * (i, j, 0) · size / (n − 1). Each square is cut from (i, j) to (i + 1, j + 1).
 */
export function createSheet(options: SheetOptions): TriangleMesh {
  return cutSheet(options).mesh;
}
