// The two parts of the spatio-temporal edge difference of Váša and Skala (2011).
import { meshEdges } from '../mesh/topology.ts';
import { type TriangleMesh, vertexCount } from '../mesh/triangle-mesh.ts';
import type { Frames } from './rms.ts';

const TIME_STEP = 0.0003;
const WINDOW = 5;
const TEMPORAL_WEIGHT = 9.144e-5;

function distance(a: Frames, atA: number, b: Frames, atB: number): number {
  const x = a[atA] - b[atB];
  const y = a[atA + 1] - b[atB + 1];
  const z = a[atA + 2] - b[atB + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

/** The largest distance between two vertices. */
function diameter(positions: Float64Array): number {
  let largest = 0;
  for (let a = 0; a < positions.length; a += 3) {
    for (let b = 0; b < a; b += 3)
      largest = Math.max(largest, distance(positions, a, positions, b));
  }
  return largest;
}

/** M_STED over any number of clips. */
export class Sted {
  private readonly edges: Uint32Array;
  private readonly vertexCount: number;
  private readonly diameter: number;
  private readonly spatial = { sum: 0, count: 0 };
  private readonly temporal = { sum: 0, count: 0 };

  constructor(mesh: TriangleMesh) {
    this.edges = meshEdges(mesh);
    this.vertexCount = vertexCount(mesh);
    this.diameter = diameter(mesh.positions);
  }

  get value(): number {
    const [spatial, temporal] = [this.spatial, this.temporal].map(
      ({ sum, count }) => sum / (count || 1),
    );
    return Math.hypot(spatial, TEMPORAL_WEIGHT * temporal);
  }

  /** Consecutive frames, [frame, vertex, 3]. */
  add(learned: Frames, reference: Frames): void {
    const size = 3 * this.vertexCount;
    for (let at = 0; at < learned.length; at += size) {
      this.addSpatial(learned.subarray(at, at + size), reference.subarray(at, at + size));
    }
    for (let at = 0; at < size; at += 3) {
      this.addTemporal(this.steps(learned, at), this.steps(reference, at));
    }
  }

  /** At each vertex, the length-weighted standard deviation of its edges' relative errors. */
  private addSpatial(learned: Frames, reference: Frames): void {
    const { edges } = this;
    const moments = new Float64Array(3 * this.vertexCount);
    for (let edge = 0; edge < edges.length; edge += 2) {
      const [a, b] = [3 * edges[edge], 3 * edges[edge + 1]];
      const length = distance(reference, a, reference, b);
      const error = Math.abs(distance(learned, a, learned, b) - length) / (length || 1);
      for (let end = edge; end < edge + 2; end++) {
        moments[3 * edges[end]] += length;
        moments[3 * edges[end] + 1] += length * error;
        moments[3 * edges[end] + 2] += length * error * error;
      }
    }
    for (let at = 0; at < moments.length; at += 3) {
      const variance = moments[at + 2] / moments[at] - (moments[at + 1] / moments[at]) ** 2;
      this.spatial.sum += variance > 0 ? Math.sqrt(variance) : 0;
      this.spatial.count++;
    }
  }

  /** The lengths of one vertex's steps through space and time. */
  private steps(frames: Frames, at: number): Float64Array {
    const size = 3 * this.vertexCount;
    const lengths = new Float64Array(frames.length / size - 1);
    for (let step = 0; step < lengths.length; step++, at += size) {
      lengths[step] = Math.sqrt(
        (distance(frames, at, frames, at + size) / this.diameter) ** 2 + TIME_STEP ** 2,
      );
    }
    return lengths;
  }

  private addTemporal(learned: Float64Array, reference: Float64Array): void {
    for (let step = 0; step < reference.length; step++) {
      const [first, last] = [
        Math.max(step - WINDOW, 0),
        Math.min(step + WINDOW, reference.length - 1),
      ];
      let nearby = 0;
      for (let other = first; other <= last; other++) nearby += reference[other];
      this.temporal.sum +=
        (Math.abs(learned[step] - reference[step]) * (last - first + 1)) / nearby;
      this.temporal.count++;
    }
  }
}
