import { decimate } from '../decimate.ts';
import type { ImportedMesh } from '../imported-mesh.ts';
import { repairMesh } from '../repair.ts';
import { selfIntersections } from '../self-intersections.ts';
import { connectedComponents } from '../topology.ts';
import { type TriangleMesh, triangleCount, vertexCount } from '../triangle-mesh.ts';
import { coarserGrid, gridResolution } from './coarser-grid.ts';

/** A simplified mesh that is unfit is made again with this many times the triangles. */
const GROWTH = 1.25;

/**
 * About `vertices` of the mesh's own vertices, among them all of `kept`. A sheet stays a grid. Any
 * other mesh gets more where fewer would lose a piece or make it pass through itself. Undefined
 * where there is no coarser mesh.
 */
export async function coarserMesh(
  mesh: TriangleMesh,
  vertices: number,
  kept: readonly number[],
): Promise<ImportedMesh | undefined> {
  const ifCoarser = (coarse: ImportedMesh): ImportedMesh | undefined =>
    vertexCount(coarse.mesh) < vertexCount(mesh) ? coarse : undefined;
  const resolution = gridResolution(mesh);
  if (resolution) {
    return ifCoarser(coarserGrid(mesh, resolution, Math.round(Math.sqrt(vertices)), kept));
  }
  const pieces = connectedComponents(mesh).count;
  const crossesItself = (one: TriangleMesh): boolean => selfIntersections(one, 1).length > 0;
  const mayCross = crossesItself(mesh);
  for (let share = Math.max(vertices, 4) / vertexCount(mesh); share < 1; share *= GROWTH) {
    const triangles = await decimate(mesh, Math.ceil(share * triangleCount(mesh)), kept);
    if (triangles.length === 0) continue;
    const coarse = repairMesh({ positions: mesh.positions, triangles });
    const isFit =
      kept.every((vertex) => coarse.sourceVertex[coarse.meshVertex[vertex]] === vertex) &&
      connectedComponents(coarse.mesh).count === pieces &&
      (mayCross || !crossesItself(coarse.mesh));
    if (isFit) return ifCoarser(coarse);
  }
  return undefined;
}
