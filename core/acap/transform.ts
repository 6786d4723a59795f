import { DeformationKernel } from '../kernels/deformation.ts';
import type { Workspace } from '../kernels/workspace.ts';
import type { TriangleMesh } from '../mesh/triangle-mesh.ts';
import { BranchChooser } from './branches.ts';
import { deformationFit } from './deformation-fit.ts';

const FRAMES_AT_ONCE = 32;

/**
 * The as-consistent-as-possible (ACAP) features of Gao et al., "Sparse Data Driven Mesh
 * Deformation" (2019). A vertex's deformation gradient has the polar decomposition R · S,
 * and its nine features are log R (x, y, z) and S − I (xx, yy, zz, xy, xz, yz).
 */
export class AcapTransform {
  private readonly workspace: Workspace;
  private readonly frameSize: number;
  private readonly kernel: DeformationKernel;
  private readonly branches: BranchChooser;

  /** `seeds` are vertices whose rotation is to be trusted most, such as the grasped ones. */
  constructor(workspace: Workspace, mesh: TriangleMesh, seeds: readonly number[] = []) {
    const fit = deformationFit(mesh);
    this.workspace = workspace;
    this.frameSize = mesh.positions.length;
    this.kernel = new DeformationKernel(workspace, fit);
    this.branches = new BranchChooser(fit.spokes, seeds);
  }

  /** From consecutive frames, [frame, vertex, 3], to [frame, vertex, 9]. */
  features(frames: Float32Array | Float64Array): Float32Array {
    const { workspace, frameSize } = this;
    const features = new Float32Array(3 * frames.length);
    for (let at = 0; at < frames.length; at += FRAMES_AT_ONCE * frameSize) {
      const input = workspace.copy(
        Float32Array,
        frames.subarray(at, at + FRAMES_AT_ONCE * frameSize),
      );
      const output = workspace.reserve(Float32Array, 3 * input.length);
      this.kernel.apply(input, output);
      features.set(output, 3 * at);
      workspace.free(input, output);
    }
    let previous: Float32Array | undefined;
    for (let at = 0; at < features.length; at += 3 * frameSize) {
      const frame = features.subarray(at, at + 3 * frameSize);
      this.branches.choose(frame, previous);
      previous = frame;
    }
    return features;
  }
}
