import { meshEdges, meshHinges } from '../mesh/topology.ts';
import type { TriangleMesh } from '../mesh/triangle-mesh.ts';
import type { Frames } from './rms.ts';

function edgeLength(p: Frames, a: number, b: number): number {
  const x = p[3 * b] - p[3 * a];
  const y = p[3 * b + 1] - p[3 * a + 1];
  const z = p[3 * b + 2] - p[3 * a + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

/** The signed dihedral angle of the hinge whose four vertices start at `at`. It is 0 where flat. */
function dihedralAngle(p: Frames, hinges: Uint32Array, at: number): number {
  const a = 3 * hinges[at];
  const b = 3 * hinges[at + 1];
  const c = 3 * hinges[at + 2];
  const d = 3 * hinges[at + 3];
  const ex = p[b] - p[a];
  const ey = p[b + 1] - p[a + 1];
  const ez = p[b + 2] - p[a + 2];
  const cx = p[c] - p[a];
  const cy = p[c + 1] - p[a + 1];
  const cz = p[c + 2] - p[a + 2];
  const dx = p[d] - p[a];
  const dy = p[d + 1] - p[a + 1];
  const dz = p[d + 2] - p[a + 2];
  const nx = ey * cz - ez * cy;
  const ny = ez * cx - ex * cz;
  const nz = ex * cy - ey * cx;
  return Math.atan2(
    (nx * dx + ny * dy + nz * dz) * Math.sqrt(ex * ex + ey * ey + ez * ez),
    nx * (dy * ez - dz * ey) + ny * (dz * ex - dx * ez) + nz * (dx * ey - dy * ex),
  );
}

/** How far one frame is stretched and bent from the rest shape. */
export class DeformationGauge {
  private readonly edges: Uint32Array;
  private readonly hinges: Uint32Array;
  private readonly restLengths: Float64Array;
  private readonly restAngles: Float64Array;

  constructor(mesh: TriangleMesh) {
    const [edges, hinges] = [meshEdges(mesh), meshHinges(mesh)];
    this.edges = edges;
    this.hinges = hinges;
    this.restLengths = Float64Array.from({ length: edges.length / 2 }, (_, edge) =>
      edgeLength(mesh.positions, edges[2 * edge], edges[2 * edge + 1]),
    );
    this.restAngles = Float64Array.from({ length: hinges.length / 4 }, (_, hinge) =>
      dihedralAngle(mesh.positions, hinges, 4 * hinge),
    );
  }

  /** The mean over the edges of |length / rest length − 1|. */
  strain(shape: Frames): number {
    const { edges, restLengths } = this;
    let sum = 0;
    for (let edge = 0; edge < restLengths.length; edge++) {
      const length = edgeLength(shape, edges[2 * edge], edges[2 * edge + 1]);
      sum += Math.abs(length / restLengths[edge] - 1);
    }
    return sum / restLengths.length;
  }

  /** The mean over the inner edges of the turn from the rest angle, in degrees. */
  hingeAngle(shape: Frames): number {
    const { hinges, restAngles } = this;
    let sum = 0;
    for (let hinge = 0; hinge < restAngles.length; hinge++) {
      const turn = Math.abs(dihedralAngle(shape, hinges, 4 * hinge) - restAngles[hinge]);
      sum += Math.min(turn, 2 * Math.PI - turn);
    }
    return ((180 / Math.PI) * sum) / Math.max(restAngles.length, 1);
  }
}
