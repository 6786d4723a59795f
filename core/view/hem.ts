import { positionOf } from '../linalg/vector3.ts';
import { boundarySides, nextCorner, vertexNeighbours } from '../mesh/topology.ts';
import { distanceToSegment } from '../mesh/triangle-distance.ts';
import { type TriangleMesh, vertexCount } from '../mesh/triangle-mesh.ts';

/**
 * [vertex, 2]: the distances from the mesh's rim, in widths of a hem, to its edges that run across the
 * threads and to those that run along them. One distance would be zero all over a corner's triangle.
 * They are exact wherever a triangle touches the hem, and are otherwise only above 1.
 *
 * @param coordinates As in `FabricLayout`.
 */
export function hemDistances(
  mesh: TriangleMesh,
  coordinates: Float32Array,
  width: number,
): Float32Array {
  const { positions, triangles } = mesh;
  const { starts, neighbours } = vertexNeighbours(mesh);
  const distances = new Float32Array(2 * vertexCount(mesh)).fill(Infinity);
  for (const side of boundarySides(triangles)) {
    const ends = [side, nextCorner(side)];
    const [across, along] = [0, 1].map((axis) =>
      Math.abs(coordinates[2 * ends[0] + axis] - coordinates[2 * ends[1] + axis]),
    );
    const [from, to] = ends.map((corner) => positionOf(positions, triangles[corner]));
    // It spreads over the cloth and not through the air, so a layer close by gets no hem.
    const reached = new Set(ends.map((corner) => triangles[corner]));
    for (const vertex of reached) {
      const distance = distanceToSegment(positionOf(positions, vertex), from, to) / width;
      const at = 2 * vertex + Number(along > across);
      distances[at] = Math.min(distances[at], distance);
      if (distance > 1.5) continue;
      for (const next of neighbours.subarray(starts[vertex], starts[vertex + 1])) reached.add(next);
    }
  }
  const furthest = distances.reduce(
    (most, one) => (one < Infinity ? Math.max(most, one) : most),
    2,
  );
  return distances.map((distance) => Math.min(distance, furthest));
}
