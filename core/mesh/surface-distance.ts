import FlatQueue from 'flatqueue';
import { nextCorner } from './topology.ts';
import { type TriangleMesh, vertexCount } from './triangle-mesh.ts';

/**
 * The way to a triangle's corner c through its side ab, from a source at distances `toA` and `toB`,
 * with all laid flat. Infinite where the straight way misses that side.
 */
function acrossSide(toA: number, toB: number, ab: number, ac: number, bc: number): number {
  const sourceX = (toA * toA - toB * toB + ab * ab) / (2 * ab);
  const sourceY = Math.sqrt(toA * toA - sourceX * sourceX);
  const cornerX = (ac * ac - bc * bc + ab * ab) / (2 * ab);
  const cornerY = Math.sqrt(ac * ac - cornerX * cornerX);
  const crossing = sourceX + ((cornerX - sourceX) * sourceY) / (sourceY + cornerY);
  const isThrough = crossing >= 0 && crossing <= ab;
  return isThrough ? Math.hypot(cornerX - sourceX, cornerY + sourceY) : Infinity;
}

/**
 * From one vertex to every other along the surface; infinite on another piece. This is Dijkstra's
 * method with ways across triangles, since edges alone overstate a grid's diagonal by 41%.
 *
 * @param edgeLength Takes the place of the mesh's positions.
 */
export function surfaceDistances(
  mesh: TriangleMesh,
  source: number,
  edgeLength?: (a: number, b: number) => number,
): Float64Array {
  const { positions: p, triangles } = mesh;
  const gap = (a: number, b: number): number =>
    edgeLength?.(a, b) ??
    Math.hypot(p[3 * a] - p[3 * b], p[3 * a + 1] - p[3 * b + 1], p[3 * a + 2] - p[3 * b + 2]);
  // Each vertex's corners, as a linked list.
  const firstCorner = new Int32Array(vertexCount(mesh)).fill(-1);
  const laterCorner = new Int32Array(triangles.length);
  triangles.forEach((vertex, corner) => {
    laterCorner[corner] = firstCorner[vertex];
    firstCorner[vertex] = corner;
  });

  const distances = new Float64Array(firstCorner.length).fill(Infinity);
  const queue = new FlatQueue<number>();
  const offer = (vertex: number, distance: number): void => {
    if (!(distance < 0.9999 * distances[vertex])) return;
    distances[vertex] = distance;
    queue.push(vertex, distance);
  };
  const reach = (a: number, b: number, c: number): void => {
    const [toA, toB, ac] = [distances[a], distances[b], gap(a, c)];
    offer(c, Math.min(toA + ac, acrossSide(toA, toB, gap(a, b), ac, gap(b, c))));
  };

  offer(source, 0);
  while (queue.length > 0) {
    const queuedAt = queue.peekValue();
    const vertex = queue.pop() as number;
    if (queuedAt !== distances[vertex]) continue;
    for (let corner = firstCorner[vertex]; corner >= 0; corner = laterCorner[corner]) {
      const [next, last] = [nextCorner(corner), nextCorner(nextCorner(corner))];
      reach(vertex, triangles[next], triangles[last]);
      reach(vertex, triangles[last], triangles[next]);
    }
  }
  return distances;
}
