import { poissonSystem } from '../acap/poisson.ts';
import { AcapTransform } from '../acap/transform.ts';
import { GraphConvolution } from '../kernels/graph-convolution.ts';
import { InverseAcapKernel } from '../kernels/inverse-acap.ts';
import { PlacementKernel, type Reconstruction } from '../kernels/placement.ts';
import type { Workspace } from '../kernels/workspace.ts';
import { vertexNeighbours } from '../mesh/topology.ts';
import { type TriangleMesh, vertexCount } from '../mesh/triangle-mesh.ts';
import type { HeldCloth } from '../scene/grasps/grasp-poses.ts';
import type { FeatureKind, Rig } from './model.ts';

export function createReconstruction(
  workspace: Workspace,
  mesh: TriangleMesh,
  pins: readonly number[],
  kind: FeatureKind['features'],
): Reconstruction {
  return kind === 'acap'
    ? new InverseAcapKernel(workspace, poissonSystem(mesh, pins))
    : new PlacementKernel(workspace, vertexCount(mesh), pins);
}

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

  /** Shapes are pinned by the `anchor` where there is one, and otherwise by the grasps. */
  constructor(
    workspace: Workspace,
    { mesh, grasps, anchor }: HeldCloth & Pick<Rig, 'anchor'>,
    kind: FeatureKind['features'],
  ) {
    const pins = anchor === undefined ? grasps.flatMap((grasp) => grasp.vertices) : [anchor];
    this.workspace = workspace;
    this.positionSize = mesh.positions.length;
    this.featureSize = (kind === 'acap' ? 3 : 1) * this.positionSize;
    this.convolution = new GraphConvolution(workspace, vertexNeighbours(mesh));
    this.reconstruction = createReconstruction(workspace, mesh, pins, kind);
    if (kind === 'acap') this.makeTransform = () => new AcapTransform(workspace, mesh, pins);
  }

  /** The features of consecutive frames, given in the grasps' frame. */
  featuresOf(shapes: Float32Array): Float32Array {
    // Playing a model never needs the forward transform, so it is set up on first use.
    this.transform ??= this.makeTransform?.();
    return this.transform?.features(shapes) ?? shapes;
  }
}
