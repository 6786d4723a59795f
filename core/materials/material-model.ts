import type { EnergyTerm } from '../kernels/energy.ts';
import type { TriangleMesh } from '../mesh/triangle-mesh.ts';
import type { MaterialParameters } from './parameters.ts';

/** What a material model needs of a cloth. */
export interface RestShape {
  readonly mesh: TriangleMesh;
  readonly grasps: readonly { readonly vertices: readonly number[] }[];
  /** [triangle, 3]: the direction of the warp. Only the shell model has one. */
  readonly warp?: Float64Array;
  readonly selfCollision?: boolean;
}

/** What a material model adds to L_phys. */
export interface Elasticity {
  readonly stretch: EnergyTerm;
  readonly bend: EnergyTerm;
  /** N/m: how stiffly the bend term alone holds each vertex, on average. */
  readonly bendStiffness: number;
}

/** A constitutive law. The simulator, the physics losses, the scores and the window all read this. */
export interface MaterialModel {
  readonly title: string;
  /** Models with one unit can share a value of `bend`, and others start from `typicalBend`. */
  readonly bendUnit: 'N·m' | 'N/m';
  readonly typicalBend: number;
  readonly unusedParameters: readonly (keyof MaterialParameters)[];
  elasticity(rest: RestShape, material: MaterialParameters): Elasticity;
  /** For a law that depends on the mesh: the values that act alike on edges `ratio` times as long. */
  onCoarserMesh?(material: MaterialParameters, ratio: number): Partial<MaterialParameters>;
}
