import type { BlockCholesky } from './block-cholesky.ts';
import type { Workspace } from './workspace.ts';

/** The vertices in an element of each kind. The kernels number the kinds in this order. */
export const TERM_KINDS = { inertia: 1, springs: 2, membrane: 3, hinges: 4, sphere: 1 } as const;

/** One term of an energy. The kernel file of each kind lists its parameters. */
export interface EnergyTerm {
  readonly kind: keyof typeof TERM_KINDS;
  readonly vertices: ArrayLike<number>;
  readonly parameters: ArrayLike<number>;
}

/** Where a Hessian takes its stress from: the shape `at`, to first order about the shape `from`. */
export interface StressEstimate {
  readonly from: Float64Array;
  readonly at: Float64Array;
}

export type HessianAssembler = (positions: Float64Array, stress: StressEstimate) => void;

/** A sum of terms over positions laid out as [vertex, 3]. */
export class EnergyKernel {
  readonly workspace: Workspace;
  readonly vertexCount: number;
  private readonly description: number;
  private readonly terms: readonly EnergyTerm[];

  constructor(
    workspace: Workspace,
    vertexCount: number,
    terms: readonly EnergyTerm[],
    held: ArrayLike<number>,
  ) {
    this.workspace = workspace;
    this.vertexCount = vertexCount;
    this.terms = terms;
    const records = terms.flatMap(({ kind, vertices, parameters }) => [
      Object.keys(TERM_KINDS).indexOf(kind),
      vertices.length / TERM_KINDS[kind],
      workspace.table(Int32Array.from(vertices, (vertex) => 24 * vertex)),
      workspace.address(workspace.copy(Float64Array, parameters)),
    ]);
    const fields = [
      vertexCount,
      terms.length,
      workspace.table(records),
      held.length,
      workspace.table(held),
    ];
    this.description = workspace.table(fields);
  }

  /** Returns the energy, and writes its gradient, which is zero at the held vertices. */
  evaluate(
    twoBack: Float64Array,
    oneBack: Float64Array,
    positions: Float64Array,
    gradient: Float64Array,
  ): number {
    return this.workspace.kernels.evaluateEnergy(
      this.description,
      this.shape(twoBack),
      this.shape(oneBack),
      this.shape(positions),
      this.shape(gradient),
    );
  }

  /** `evaluate` on every frame of arrays of [frame, vertex, 3]. Returns the sum of the energies. */
  evaluateFrames(
    twoBack: Float32Array,
    oneBack: Float32Array,
    positions: Float32Array,
    gradient: Float32Array,
  ): number {
    const { workspace, vertexCount } = this;
    const energies = workspace.reserve(Float64Array, positions.length / (3 * vertexCount));
    const arrays = [twoBack, oneBack, positions, gradient];
    const addresses = arrays.map((array) => workspace.address(array, positions.length));
    const args = [this.description, ...addresses, workspace.address(energies)];
    workspace.runTasks('evaluateEnergyOfFrame', args, energies.length, 96 * vertexCount);
    const total = energies.reduce((sum, energy) => sum + energy, 0);
    workspace.free(energies);
    return total;
  }

  /** A function that fills `matrix` with a positive definite stand-in for these terms' Hessian. */
  assembler(matrix: BlockCholesky, terms: readonly EnergyTerm[]): HessianAssembler {
    const { workspace } = this;
    const scratch = workspace.reserve(Float32Array, 16);
    const blocks = terms.map(({ kind, vertices }) => matrix.blocksOf(vertices, TERM_KINDS[kind]));
    return (positions, stress) => {
      matrix.clear();
      terms.forEach((term, at) =>
        workspace.kernels.addHessian(
          this.description,
          this.terms.indexOf(term),
          workspace.address(blocks[at]),
          this.shape(positions),
          this.shape(stress.from),
          this.shape(stress.at),
          workspace.address(scratch),
        ),
      );
    };
  }

  private shape(positions: Float64Array): number {
    return this.workspace.address(positions, 3 * this.vertexCount);
  }
}
