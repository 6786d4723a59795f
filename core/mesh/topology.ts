// A side of a triangle is known by the index, in `triangles`, of the corner that it starts from.
import { DisjointSets } from './disjoint-sets.ts';
import { type TriangleMesh, vertexCount } from './triangle-mesh.ts';

export function nextCorner(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}

export function edgeKey(a: number, b: number): number {
  return Math.min(a, b) * 2 ** 26 + Math.max(a, b);
}

/** The sides that lie on each edge, by `edgeKey`, in the order of the triangles. */
export function sidesByEdge(triangles: ArrayLike<number>): Map<number, number[]> {
  const edges = new Map<number, number[]>();
  for (let side = 0; side < triangles.length; side++) {
    const key = edgeKey(triangles[side], triangles[nextCorner(side)]);
    const sides = edges.get(key);
    if (sides) sides.push(side);
    else edges.set(key, [side]);
  }
  return edges;
}

/** The sides that no other triangle shares. */
export function boundarySides(triangles: ArrayLike<number>): number[] {
  return [...sidesByEdge(triangles).values()].filter((sides) => sides.length === 1).flat();
}

/** Each edge once, as a pair with the lower index first. The pairs are sorted. */
export function meshEdges({ triangles }: TriangleMesh): Uint32Array {
  const keys = Float64Array.from(sidesByEdge(triangles).keys()).sort();
  const edges = new Uint32Array(2 * keys.length);
  keys.forEach((key, edge) => edges.set([Math.floor(key / 2 ** 26), key % 2 ** 26], 2 * edge));
  return edges;
}

/** Vertex v's neighbours, ascending, are `neighbours[starts[v] … starts[v + 1] − 1]`. */
export function vertexNeighbours(mesh: TriangleMesh): {
  starts: Int32Array;
  neighbours: Int32Array;
} {
  const edges = meshEdges(mesh);
  const starts = new Int32Array(vertexCount(mesh) + 1);
  for (const vertex of edges) starts[vertex + 1]++;
  for (let vertex = 1; vertex < starts.length; vertex++) starts[vertex] += starts[vertex - 1];
  const neighbours = new Int32Array(edges.length);
  const free = starts.slice();
  edges.forEach((vertex, end) => (neighbours[free[vertex]++] = edges[end ^ 1]));
  return { starts, neighbours };
}

/**
 * Four vertices for each inner edge: its ends a and b, the far vertex of the triangle that runs
 * a → b, then the other far vertex. A non-manifold edge has a hinge for each consecutive pair.
 */
export function meshHinges(mesh: TriangleMesh): Uint32Array {
  const { triangles } = mesh;
  const far = (side: number): number => triangles[nextCorner(nextCorner(side))];
  return Uint32Array.from(
    hingeSides(mesh).flatMap(([side, other]) => [
      triangles[side],
      triangles[nextCorner(side)],
      far(side),
      far(other),
    ]),
  );
}

/** The two sides that meet in each of `meshHinges`. */
export function hingeSides({ triangles }: TriangleMesh): [number, number][] {
  return [...sidesByEdge(triangles).values()].flatMap((sides) =>
    sides.slice(1).map((other, at): [number, number] => [sides[at], other]),
  );
}

/** The pieces of a mesh, numbered in the order of their lowest vertices. */
export function connectedComponents(mesh: TriangleMesh): {
  count: number;
  componentOf: Int32Array;
} {
  const pieces = new DisjointSets(vertexCount(mesh));
  mesh.triangles.forEach((vertex, side) => pieces.join(vertex, mesh.triangles[nextCorner(side)]));
  const componentOf = new Int32Array(vertexCount(mesh));
  let count = 0;
  for (let vertex = 0; vertex < componentOf.length; vertex++) {
    const lowest = pieces.find(vertex);
    componentOf[vertex] = lowest === vertex ? count++ : componentOf[lowest];
  }
  return { count, componentOf };
}

/** The independent cycles of boundary edges, so two holes that meet at a vertex count as two. */
export function boundaryLoopCount(mesh: TriangleMesh): number {
  const { triangles } = mesh;
  const chains = new DisjointSets(vertexCount(mesh));
  return boundarySides(triangles).filter(
    (side) => !chains.join(triangles[side], triangles[nextCorner(side)]),
  ).length;
}
