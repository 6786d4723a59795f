// Seams whose two sides nearly meet.
import FlatQueue from 'flatqueue';
import { InputError } from '../../errors/input-error.ts';
import {
  along,
  dot,
  length,
  normalised,
  positionOf,
  subtract,
  type Vector3,
} from '../../linalg/vector3.ts';
import type { ImportedMesh } from '../imported-mesh.ts';
import { vertexDistance } from '../measure.ts';
import { listRepairs } from '../repair/listing.ts';
import { boundarySides, nextCorner, vertexNeighbours } from '../topology.ts';
import { type TriangleMesh, vertexCount } from '../triangle-mesh.ts';
import { joinPairs, meanPositions, type VertexPair, withMergedVertices } from './merge.ts';

/** Two vertices face each other across a gap if the way through the cloth is this many times as long. */
const LEAST_DETOUR = 3;
/** In median open edges: the widest gap that is taken for a fault, and the widest that is welded. */
const DOUBTFUL_GAP = 0.2;
const WIDEST_GAP = 5;
/** Of the angle between the ways into the cloth from two edges, where one layer lies on the other. */
const LAYERED_COSINE = 0.7;

/** Of the angle between the way into the cloth and the way across a gap. */
const FACING_COSINE = -0.5;
/** Far more than any seam has. It keeps a knot of tiny faces from taking quadratic time. */
const MOST_IN_A_CELL = 100;

class OpenEdges {
  readonly medianLength: number;
  private readonly positions: Float64Array;
  private readonly vertices: number[];
  private readonly graph: { starts: Int32Array; neighbours: Int32Array };

  constructor(mesh: TriangleMesh) {
    const { positions, triangles } = mesh;
    const ends = boundarySides(triangles).map((side) => [
      triangles[side],
      triangles[nextCorner(side)],
    ]);
    const lengths = Float64Array.from(ends, ([a, b]) => vertexDistance(positions, a, b)).sort();
    this.medianLength = lengths[lengths.length >> 1] ?? 0;
    this.positions = positions;
    this.vertices = [...new Set(ends.flat())];
    this.graph = vertexNeighbours(mesh);
  }

  neighboursOf(vertex: number): Int32Array {
    const { starts, neighbours } = this.graph;
    return neighbours.subarray(starts[vertex], starts[vertex + 1]);
  }

  /** Whether a short way along edges joins the two, by an A* search. */
  areNeighbours = (from: number, to: number): boolean => {
    const limit = LEAST_DETOUR * vertexDistance(this.positions, from, to);
    const reached = new Map([[from, 0]]);
    const queue = new FlatQueue<number>();
    for (let vertex: number | undefined = from; vertex !== undefined; vertex = queue.pop()) {
      if (vertex === to) return true;
      for (const next of this.neighboursOf(vertex)) {
        const way = (reached.get(vertex) ?? 0) + vertexDistance(this.positions, vertex, next);
        const estimate = way + vertexDistance(this.positions, next, to);
        if (estimate > limit || way >= (reached.get(next) ?? Infinity)) continue;
        reached.set(next, way);
        queue.push(next, estimate);
      }
    }
    return false;
  };

  /** Nearest first, found with a uniform grid. */
  pairsWithin(gap: number): VertexPair[] {
    const { positions } = this;
    const cells = new Map<string, number[]>();
    const found: { pair: VertexPair; distance: number }[] = [];
    for (const vertex of this.vertices) {
      const [x, y, z] = positionOf(positions, vertex).map((part) => Math.floor(part / gap));
      for (let near = 0; near < 27; near++) {
        const cell = [
          x + (near % 3) - 1,
          y + (Math.floor(near / 3) % 3) - 1,
          z + Math.floor(near / 9) - 1,
        ];
        for (const other of cells.get(String(cell)) ?? []) {
          const distance = vertexDistance(positions, vertex, other);
          if (distance <= gap) found.push({ pair: [other, vertex], distance });
        }
      }
      const own = String([x, y, z]);
      cells.set(own, [...(cells.get(own) ?? []), vertex].slice(-MOST_IN_A_CELL));
    }
    return found.sort((a, b) => a.distance - b.distance).map(({ pair }) => pair);
  }

  /** Over a wide gap, the edges must face each other. Otherwise those beside a seam would zip up too. */
  canMeet = ([a, b]: VertexPair): boolean => {
    const across = subtract(positionOf(this.positions, b), positionOf(this.positions, a));
    const facing = Math.max(dot(this.inwards(a), across), -dot(this.inwards(b), across));
    return length(across) < this.medianLength / 2 || facing < FACING_COSINE * length(across);
  };

  /** From an open edge into its cloth. */
  inwards(vertex: number): Vector3 {
    const spokes = Array.from(this.neighboursOf(vertex), (next) =>
      subtract(positionOf(this.positions, next), positionOf(this.positions, vertex)),
    );
    return normalised(
      spokes.reduce((sum, spoke) => along(sum, spoke, 1 / length(spoke)), [0, 0, 0]),
    );
  }
}

/** Joins the vertices of open edges that are within `gap` of one another, at their middle. */
export function weldNearSeams(imported: ImportedMesh, gap: number, fileName: string): ImportedMesh {
  const { positions, triangles } = imported.mesh;
  const edges = new OpenEdges(imported.mesh);
  if (edges.medianLength === 0) return imported;
  if (gap > WIDEST_GAP * edges.medianLength) {
    throw new InputError(
      `${fileName}: "weld" is over ${WIDEST_GAP} times as long as the mesh's open edges. It is in metres, and closes only narrow gaps.`,
    );
  }
  // A gap that is exactly as wide as asked must not be lost to rounding.
  const pairs = edges.pairsWithin(gap * (1 + 1e-6)).filter(edges.canMeet);
  const { sets, joined } = joinPairs(vertexCount(imported.mesh), pairs, edges.areNeighbours);
  if (joined.length === 0) return imported;
  const welded = { positions: meanPositions(positions, sets), triangles };
  return withMergedVertices(
    imported,
    welded,
    sets,
    listRepairs(positions, { 'near-seams': joined }),
  );
}

/** The pairs that look like the two sides of a seam. A touch at one point, or a hem of two layers, does not. */
export function findNearSeams(mesh: TriangleMesh): VertexPair[] {
  const edges = new OpenEdges(mesh);
  const pairs = edges
    .pairsWithin(DOUBTFUL_GAP * edges.medianLength)
    .filter(([a, b]) => dot(edges.inwards(a), edges.inwards(b)) < LAYERED_COSINE);
  const { joined } = joinPairs(vertexCount(mesh), pairs, edges.areNeighbours);
  const paired = new Set(joined.flat());
  return joined.filter((pair) =>
    pair.some((vertex) => edges.neighboursOf(vertex).some((next) => paired.has(next))),
  );
}
