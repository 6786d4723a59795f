import type { Vector3 } from '../linalg/vector3.ts';
import { EnergyKernel, type EnergyTerm } from '../kernels/energy.ts';
import { dot } from '../kernels/vectors64.ts';
import { Workspace } from '../kernels/workspace.ts';
import type { Elasticity } from '../materials/material-model.ts';
import { MATERIAL_MODELS } from '../materials/models/registry.ts';
import { GRAVITY, hasAir } from '../materials/parameters.ts';
import { vertexCount } from '../mesh/triangle-mesh.ts';
import type { ClothSettings } from '../scene/cloth-settings.ts';
import type { Cloth } from '../scene/cloth.ts';
import { type ContactLaw, Contacts, meetsTriangles } from './contact.ts';
import { inertiaTerm, vertexMasses } from './inertia.ts';
import { windParameters, windTerms } from './wind.ts';

/**
 * Whether the reference's frames are minima of L_phys. Those of the accurate integrator are not, nor
 * are those made with air, viscosity or contact between edges and triangles, which L_phys leaves out.
 * The losses and M_phys then take the force that L_phys leaves on the reference's own frame as their
 * zero.
 */
export function framesMinimiseEnergy(
  { integrator, material, selfCollision }: ClothSettings,
  obstacles: readonly { readonly kind: string }[],
): boolean {
  const meetsOnlyVertices = !selfCollision && !obstacles.some(meetsTriangles);
  return (
    integrator === undefined && meetsOnlyVertices && !hasAir(material) && !material.internalDamping
  );
}

export interface EnergyOptions {
  readonly law?: ContactLaw;
  /** Scales the forces of the obstacles. */
  readonly contactWeight?: number;
  /** A term that its owner fills before each step. It takes the place of the plain wind. */
  readonly air?: EnergyTerm;
  readonly viscosity?: readonly EnergyTerm[];
}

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
  /** The index in `terms` of the first that is contact. All after it are too. */
  readonly firstContact: number;
  readonly masses: Float64Array;
  private readonly contacts: Contacts;
  private readonly wind?: { readonly term: EnergyTerm; readonly velocity: Vector3 };
  private readonly frames: Float64Array[];

  constructor(
    cloth: Cloth,
    workspace: Workspace = new Workspace(),
    { law = 'exact', contactWeight = 1, air, viscosity = [] }: EnergyOptions = {},
  ) {
    const { mesh, material, grasps } = cloth;
    this.masses = vertexMasses(cloth);
    this.elasticity = MATERIAL_MODELS[material.model].elasticity(cloth, material);
    const { stretch, bend } = this.elasticity;
    this.contacts = new Contacts(
      cloth,
      this.masses.map((mass) => contactWeight * mass),
      law,
    );
    const smooth = [inertiaTerm(cloth), stretch, bend, ...viscosity, ...(air ? [air] : [])];
    this.firstContact = smooth.length;
    // Only backward Euler has this wind, and it does not tell contact from the rest.
    const wind = air ? [] : windTerms(cloth);
    if (cloth.wind && wind.length > 0) this.wind = { term: wind[0], velocity: cloth.wind };
    this.terms = [...smooth, ...this.contacts.terms, ...wind, this.separations];
    const held = grasps.flatMap((grasp) => grasp.vertices);
    this.kernel = new EnergyKernel(workspace, vertexCount(mesh), this.terms, held);
    this.weight = GRAVITY * Math.sqrt(this.masses.reduce((sum, m) => sum + m * m, 0));
    const shape = (): Float64Array => workspace.zeros(Float64Array, mesh.positions.length);
    this.gradient = shape();
    this.frames = [shape(), shape(), shape()];
  }

  /** Puts the obstacles that move where they are for a step that ends in this frame. */
  setFrame(end: number, start?: number): void {
    this.contacts.place(this.kernel, end, start);
  }

  /** Fits the plain wind to a step of backward Euler, of which there are this many a second. */
  setWindRate(rate: number): void {
    if (this.wind)
      this.kernel.parametersOf(this.wind.term).set(windParameters(this.wind.velocity, rate));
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
