import { InputError } from '../errors/input-error.ts';
import type { PoissonSystem, SubstitutionRow } from '../kernels/inverse-acap.ts';
import { nestedDissection } from '../linalg/nested-dissection.ts';
import { choleskyRows } from '../linalg/sparse-cholesky.ts';
import { connectedComponents } from '../mesh/topology.ts';
import { type TriangleMesh, vertexCount } from '../mesh/triangle-mesh.ts';
import { weightedEdges } from './edge-weights.ts';

/**
 * Factors the Poisson problem that recovers positions from deformation gradients, with the
 * `pins` fixed (Tan et al., eq. 6).
 */
export function poissonSystem(mesh: TriangleMesh, pins: readonly number[]): PoissonSystem {
  requirePinnedPieces(mesh, pins);
  const edges = weightedEdges(mesh);
  const { starts, neighbours, vectors, weights } = edges;
  const pinned = new Set(pins);
  const free = [...Array(vertexCount(mesh)).keys()].filter((vertex) => !pinned.has(vertex));
  const diagonal = new Float64Array(vertexCount(mesh));
  const pinRows: SubstitutionRow[] = [];
  for (const vertex of free) {
    const row = { vertex, pivot: 1, known: [] as number[], coefficients: [] as number[] };
    for (let link = starts[vertex]; link < starts[vertex + 1]; link++) {
      diagonal[vertex] += weights[link];
      if (!pinned.has(neighbours[link])) continue;
      row.known.push(neighbours[link]);
      row.coefficients.push(-weights[link]);
    }
    if (row.known.length > 0) pinRows.push(row);
  }
  const { order } = nestedDissection(edges, mesh.positions, free, 2);
  const offDiagonal = weights.map((weight) => -weight);
  const halved = vectors.map((part, at) => (part * weights[Math.floor(at / 3)]) / 2);
  return {
    spokes: { starts, neighbours, vectors: halved },
    pins,
    pinRows,
    solveRows: choleskyRows({ graph: edges, diagonal, offDiagonal }, order),
  };
}

function requirePinnedPieces(mesh: TriangleMesh, pins: readonly number[]): void {
  const { count, componentOf } = connectedComponents(mesh);
  const pinnedPieces = new Set(pins.map((vertex) => componentOf[vertex]));
  const loose = componentOf.findIndex((piece) => !pinnedPieces.has(piece));
  if (loose < 0) return;
  const subject = count === 1 ? 'the cloth' : `the piece of cloth with vertex ${loose}`;
  throw new InputError(`No grasp holds ${subject}. A learned model needs one on every piece.`);
}
