import type { EnergyTerm } from '../kernels/energy.ts';

/** What a material model adds to L_phys. */
export interface Elasticity {
  readonly stretch: EnergyTerm;
  readonly bend: EnergyTerm;
  /** N/m: how stiffly the bend term alone holds each vertex, on average. */
  readonly bendStiffness: number;
}
