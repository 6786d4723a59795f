// Projective dynamics on edge lengths (Bouaziz et al. 2014), with no inertia. Shapes are
// [vertex, 3] f32, and the work has two f32x4 for each vertex.
import { accumulate, add, dot, fma, loadPoint, mul, splat, storePoint, sub } from './simd';
import { substitute } from './triangular';

@unmanaged
class EdgeSystem {
  vertexCount: i32;
  /** Each edge is its ends' byte offsets in the work, then its least and its most length. */
  edges: usize;
  edgesEnd: usize;
  /** The byte offsets of the vertices that stay where they are. */
  pins: usize;
  pinsEnd: usize;
  /** The stream of triangular.ts, for the graph's Laplacian plus the tie. */
  rows: usize;
  rowsEnd: usize;
  tie: f32;
}

function addEdgeForces(system: EdgeSystem, points: usize, forces: usize): void {
  for (let edge = system.edges, end = system.edgesEnd; edge < end; edge += 16) {
    const a = load<usize>(edge);
    const b = load<usize>(edge, 4);
    const vector = sub(v128.load(points + a), v128.load(points + b));
    const length = f32x4.sqrt(splat(dot(vector, vector) + <f32>1e-20));
    const least = v128.load32_splat(edge, 8);
    const wanted = f32x4.pmin(f32x4.pmax(length, least), v128.load32_splat(edge, 12));
    const force = mul(vector, f32x4.div(sub(wanted, length), length));
    accumulate(forces + a, force);
    v128.store(forces + b, sub(v128.load(forces + b), force));
  }
}

/** Starts from decoded + share · correction, and writes the result to `out`. */
export function restoreLengths(
  description: usize,
  decoded: usize,
  correction: usize,
  share: f32,
  passes: i32,
  out: usize,
  work: usize,
): void {
  const system = changetype<EdgeSystem>(description);
  const count = system.vertexCount;
  const forces = work + 16 * count;
  for (let vertex = 0; vertex < count; vertex++) {
    const offset = 12 * vertex;
    const start = fma(loadPoint(correction + offset), splat(share), loadPoint(decoded + offset));
    v128.store(work + 16 * vertex, start);
  }
  for (let pin = system.pins; pin < system.pinsEnd; pin += 4)
    v128.store(work + load<usize>(pin), loadPoint(decoded + 12 * (load<usize>(pin) >> 4)));
  for (let pass = 0; pass < passes; pass++) {
    for (let vertex = 0; vertex < count; vertex++) {
      const back = sub(loadPoint(decoded + 12 * vertex), v128.load(work + 16 * vertex));
      v128.store(forces + 16 * vertex, mul(back, splat(system.tie)));
    }
    addEdgeForces(system, work, forces);
    for (let pin = system.pins; pin < system.pinsEnd; pin += 4)
      v128.store(forces + load<usize>(pin), splat(0));
    substitute(system.rows, system.rowsEnd, forces);
    for (let at = work; at < forces; at += 16)
      v128.store(at, add(v128.load(at), v128.load(at + 16 * count)));
  }
  for (let vertex = 0; vertex < count; vertex++)
    storePoint(out + 12 * vertex, v128.load(work + 16 * vertex));
}
