import { EnergyKernel, type EnergyTerm } from '../kernels/energy.ts';
import { dot } from '../kernels/vectors64.ts';
import { Workspace } from '../kernels/workspace.ts';
import type { Elasticity } from '../materials/material-model.ts';
import { MATERIAL_MODELS } from '../materials/models/registry.ts';
import { vertexCount } from '../mesh/triangle-mesh.ts';
import type { Cloth } from '../scene/cloth.ts';
import { type ContactLaw, Contacts } from './contact.ts';
import { GRAVITY, inertiaTerm, vertexMasses } from './inertia.ts';
import { windTerms } from './wind.ts';

/**
 * L_phys, whose minimum over the free vertices is one step of implicit Euler (Tan et al., eq. 4).
 * The simulator, the training losses and M_phys all use this one implementation.
 */
export class ClothEnergy {
  readonly kernel: EnergyKernel;
  readonly elasticity: Elasticity;
  readonly terms: readonly EnergyTerm[];
  /** ‖Mg‖₂ in N, the scale of the tolerance. */
  readonly weight: number;
  /** ∂L_phys/∂p of the last `evaluate`, as [vertex, 3]; zero at grasped vertices. */
  readonly gradient: Float64Array;
  /** The springs of self-contact, which the solver finds anew in each step. */
  readonly separations: EnergyTerm = { kind: 'separations', vertices: [], parameters: [] };
  private readonly contacts: Contacts;
  private readonly frames: Float64Array[];

  constructor(cloth: Cloth, workspace: Workspace = new Workspace(), law: ContactLaw = 'exact') {
    const { mesh, material, grasps } = cloth;
    this.elasticity = MATERIAL_MODELS[material.model].elasticity(mesh, material);
    const { stretch, bend } = this.elasticity;
    this.contacts = new Contacts(cloth, vertexMasses(cloth), law);
    this.terms = [
      inertiaTerm(cloth),
      stretch,
      bend,
      ...this.contacts.terms,
      ...windTerms(cloth),
      this.separations,
    ];
    const held = grasps.flatMap((grasp) => grasp.vertices);
    this.kernel = new EnergyKernel(workspace, vertexCount(mesh), this.terms, held);
    this.weight = GRAVITY * Math.sqrt(vertexMasses(cloth).reduce((sum, m) => sum + m * m, 0));
    const shape = (): Float64Array => workspace.zeros(Float64Array, mesh.positions.length);
    this.gradient = shape();
    this.frames = [shape(), shape(), shape()];
  }

  /** Puts the obstacles that move where they are in this frame. */
  setFrame(frame: number): void {
    this.contacts.place(this.kernel, frame);
  }

  /** In J, up to a constant that depends on `oneBack` alone. */
  evaluate(
    twoBack: ArrayLike<number>,
    oneBack: ArrayLike<number>,
    positions: ArrayLike<number>,
  ): number {
    const [first, second, third] = this.frames;
    first.set(twoBack);
    second.set(oneBack);
    third.set(positions);
    return this.kernel.evaluate(first, second, third, this.gradient);
  }

  /** ‖∂L_phys/∂p‖₂ over the free vertices, in N: the force left unbalanced. */
  residual(
    twoBack: ArrayLike<number>,
    oneBack: ArrayLike<number>,
    positions: ArrayLike<number>,
  ): number {
    this.evaluate(twoBack, oneBack, positions);
    return Math.sqrt(dot(this.kernel.workspace, this.gradient, this.gradient));
  }

  /** What a scene's `tolerance` bounds. */
  relativeResidual(
    twoBack: ArrayLike<number>,
    oneBack: ArrayLike<number>,
    positions: ArrayLike<number>,
  ): number {
    return this.residual(twoBack, oneBack, positions) / this.weight;
  }
}
