// The shape of a surface from its edge lengths alone, opened as widely as they allow.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { surfaceDistances } from '../surface-distance.ts';
import { edgeKey } from '../topology.ts';
import { type TriangleMesh, vertexCount } from '../triangle-mesh.ts';
import { relax, type Springs } from './springs.ts';

const MOST_PIVOTS = 40;
const STEPS = 200;

interface Pivot {
  readonly vertex: number;
  readonly distances: Float64Array;
}

/** Each is the vertex furthest from those before it. */
function choosePivots(mesh: TriangleMesh, { ends, targets }: Springs): Pivot[] {
  const lengths = new Map(
    Array.from(targets, (length, edge) => [edgeKey(ends[2 * edge], ends[2 * edge + 1]), length]),
  );
  const lengthOf = (a: number, b: number): number => lengths.get(edgeKey(a, b)) ?? 0;
  const nearest = new Float64Array(vertexCount(mesh)).fill(Infinity);
  return Array.from({ length: Math.min(MOST_PIVOTS, nearest.length) }, () => {
    const vertex = nearest.reduce(
      (best, distance, at) => (distance > nearest[best] ? at : best),
      0,
    );
    const distances = surfaceDistances(mesh, vertex, lengthOf);
    distances.forEach((distance, at) => (nearest[at] = Math.min(nearest[at], distance)));
    return { vertex, distances };
  });
}

/** Landmark multidimensional scaling (de Silva and Tenenbaum 2004). */
function scaledPositions(pivots: readonly Pivot[]): Float64Array {
  const squares = new Matrix(
    pivots.map(({ distances }) => Array.from(distances, (way) => way * way)),
  );
  const among = squares.subMatrixColumn(pivots.map(({ vertex }) => vertex));
  const gram = Matrix.add(among, among.transpose()).center('row').center('column').div(-4);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(gram, {
    assumeSymmetric: true,
  });
  const largest = realEigenvalues[pivots.length - 1];
  const axes = [1, 2, 3].map((rank) => {
    const value = realEigenvalues[pivots.length - rank];
    const gain = value > 1e-6 * largest ? -0.5 / Math.sqrt(value) : 0;
    return eigenvectorMatrix.getColumn(pivots.length - rank).map((part) => gain * part);
  });
  return Float64Array.from(new Matrix(axes).mmul(squares).transpose().to1DArray());
}

/**
 * For one piece, whose own positions are not read. This is the sparse stress model of Ortmann, Klimenta
 * and Brandes (2016). Ways along a curved surface are longer than straight ones, so it opens tubes.
 * The shape is thinnest along Z.
 */
export function unfold(mesh: TriangleMesh, edges: Springs): Float64Array {
  const pivots = choosePivots(mesh, edges);
  const positions = scaledPositions(pivots);
  const count = vertexCount(mesh);
  const ends = new Uint32Array(2 * count * pivots.length);
  const targets = new Float64Array(count * pivots.length);
  pivots.forEach(({ vertex: pivot, distances }, at) => {
    targets.set(distances, at * count);
    for (let vertex = 0; vertex < count; vertex++)
      ends.set([vertex, pivot], 2 * (at * count + vertex));
  });
  const weights = targets.map((way) => (way > 0 ? count / pivots.length / (way * way) : 0));
  relax(positions, [edges, { ends, targets, weights, isOneSided: true }], STEPS);
  return positions;
}
