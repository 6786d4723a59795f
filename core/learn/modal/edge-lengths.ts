import { meshEdges } from '../../mesh/topology.ts';
import type { TriangleMesh } from '../../mesh/triangle-mesh.ts';

/** How long each edge is in the training frames. A knit's edges vary, and a weave's hardly do. */
export class EdgeLengths {
  private readonly edges: Uint32Array;
  private readonly sums: Float64Array;
  private readonly squares: Float64Array;
  private count: number = 0;

  constructor(mesh: TriangleMesh) {
    this.edges = meshEdges(mesh);
    [this.sums, this.squares] = [0, 1].map(() => new Float64Array(this.edges.length / 2));
  }

  add(shape: ArrayLike<number>): void {
    for (let edge = 0; edge < this.sums.length; edge++) {
      const length = this.lengthIn(shape, edge);
      this.sums[edge] += length;
      this.squares[edge] += length ** 2;
    }
    this.count++;
  }

  /** [edge, 2]: a standard deviation either side of the mean, widened so that `start` needs no change. */
  ranges(start: ArrayLike<number>): Float32Array {
    const ranges = new Float32Array(this.edges.length);
    this.sums.forEach((sum, edge) => {
      const mean = sum / this.count;
      const deviation = Math.sqrt(Math.max(this.squares[edge] / this.count - mean ** 2, 0));
      const first = this.lengthIn(start, edge);
      ranges.set([Math.min(mean - deviation, first), Math.max(mean + deviation, first)], 2 * edge);
    });
    return ranges;
  }

  private lengthIn(shape: ArrayLike<number>, edge: number): number {
    const [a, b] = [3 * this.edges[2 * edge], 3 * this.edges[2 * edge + 1]];
    const x = shape[a] - shape[b];
    const y = shape[a + 1] - shape[b + 1];
    const z = shape[a + 2] - shape[b + 2];
    return Math.sqrt(x * x + y * y + z * z);
  }
}
