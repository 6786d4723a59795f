import { BlockCholesky } from '../kernels/block-cholesky.ts';
import {
  type EnergyTerm,
  type HessianAssembler,
  type StressEstimate,
  TERM_KINDS,
} from '../kernels/energy.ts';
import { type Graph, graphFromSets } from '../linalg/graph.ts';
import { nestedDissection } from '../linalg/nested-dissection.ts';
import type { Cloth } from '../scene/cloth.ts';
import type { ClothEnergy } from './cloth-energy.ts';

const LEAF_SIZE = 6;
/** These are never much stiffer than inertia. */
const UNFACTORED: readonly EnergyTerm['kind'][] = ['wind', 'hingeViscosity'];
/**
 * Bending couples vertices two edges apart, which makes the factor several times dearer. It is
 * left to the quasi-Newton updates unless it is this many times stiffer than inertia.
 */
const STIFF_BENDING = 30;
/** Enough to keep float32 rounding from making the matrix indefinite, in all but odd cases. */
const LEAST_STIFFENING = 2e-7;

/** A factored, positive definite stand-in for the Hessian of L_phys over the free vertices. */
export class Preconditioner {
  private readonly matrix: BlockCholesky;
  private readonly assemble: HessianAssembler;

  constructor(cloth: Cloth, energy: ClothEnergy, inertiaRate: number = cloth.frameRate ** 2) {
    const { workspace, vertexCount } = energy.kernel;
    const { bend, bendStiffness } = energy.elasticity;
    const meanMass = energy.masses.reduce((sum, mass) => sum + mass, 0) / vertexCount;
    const bendingIsStiff = bendStiffness > STIFF_BENDING * meanMass * inertiaRate;
    const terms = energy.terms.filter(
      (term) => !UNFACTORED.includes(term.kind) && (term !== bend || bendingIsStiff),
    );
    const held = new Set(cloth.grasps.flatMap((grasp) => grasp.vertices));
    const free = [...Array(vertexCount).keys()].filter((vertex) => !held.has(vertex));
    const graph = couplings(vertexCount, terms);
    const pattern = nestedDissection(graph, cloth.mesh.positions, free, LEAF_SIZE);
    this.matrix = new BlockCholesky(workspace, vertexCount, pattern);
    this.assemble = energy.kernel.assembler(this.matrix, terms);
  }

  /** Only positions that are not finite leave it without a factor, and then nothing can help. */
  refresh(oneBack: Float64Array, positions: Float64Array, stress: StressEstimate): void {
    for (let stiffening = LEAST_STIFFENING; stiffening < 10; stiffening *= 10) {
      this.assemble(oneBack, positions, stress);
      if (this.matrix.factor(stiffening)) return;
    }
  }

  solve(values: Float64Array): void {
    this.matrix.solve(values);
  }
}

function couplings(vertexCount: number, terms: readonly EnergyTerm[]): Graph {
  const sets = Array.from({ length: vertexCount }, () => new Set<number>());
  for (const { kind, vertices } of terms) {
    const { arity } = TERM_KINDS[kind];
    for (let at = 0; at < vertices.length; at++) {
      const first = at - (at % arity);
      for (let other = first; other < first + arity; other++) {
        if (other !== at) sets[vertices[at]].add(vertices[other]);
      }
    }
  }
  return graphFromSets(sets);
}
