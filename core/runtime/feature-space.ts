import { poissonSystem } from '../acap/poisson.ts';
import { AcapTransform } from '../acap/transform.ts';
import { GraphConvolution } from '../kernels/graph-convolution.ts';
import { InverseAcapKernel } from '../kernels/inverse-acap.ts';
import { PlacementKernel, type Reconstruction } from '../kernels/placement.ts';
import type { Workspace } from '../kernels/workspace.ts';
import { vertexNeighbours } from '../mesh/topology.ts';
import { vertexCount } from '../mesh/triangle-mesh.ts';
import type { HeldCloth } from '../scene/grasp-poses.ts';
import type { FeatureKind } from './model.ts';

/** The fixed geometry around a network: shapes to features, and features to positions. */
export class FeatureSpace {
  readonly workspace: Workspace;
  /** The numbers in a frame of features, and in a frame of positions. */
  readonly featureSize: number;
  readonly positionSize: number;
  readonly reconstruction: Reconstruction;
  readonly convolution: GraphConvolution;
  private readonly makeTransform?: () => AcapTransform;
  private transform?: AcapTransform;

  constructor(workspace: Workspace, { mesh, grasps }: HeldCloth, kind: FeatureKind['features']) {
    const anchors = grasps.flatMap((grasp) => grasp.vertices);
    this.workspace = workspace;
    this.positionSize = mesh.positions.length;
    this.convolution = new GraphConvolution(workspace, vertexNeighbours(mesh));
    if (kind === 'acap') {
      this.featureSize = 3 * this.positionSize;
      this.reconstruction = new InverseAcapKernel(workspace, poissonSystem(mesh, anchors));
      this.makeTransform = () => new AcapTransform(workspace, mesh, anchors);
    } else {
      this.featureSize = this.positionSize;
      this.reconstruction = new PlacementKernel(workspace, vertexCount(mesh), anchors);
    }
  }

  /** The features of consecutive frames, given in the grasps' frame. */
  featuresOf(shapes: Float32Array): Float32Array {
    // Playing a model never needs the forward transform, so it is set up on first use.
    this.transform ??= this.makeTransform?.();
    return this.transform?.features(shapes) ?? shapes;
  }
}
