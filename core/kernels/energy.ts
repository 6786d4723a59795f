import type { BlockCholesky } from './block-cholesky.ts';
import * as codes from './term-codes.ts';
import { addScaled } from './vectors64.ts';
import type { Workspace } from './workspace.ts';

/** Each kind's number in the kernels, and the vertices in one of its elements. */
export const TERM_KINDS = {
  inertia: { code: codes.INERTIA, arity: 1 },
  springs: { code: codes.SPRINGS, arity: 2 },
  membrane: { code: codes.MEMBRANE, arity: 3 },
  hinges: { code: codes.HINGES, arity: 4 },
  obstacle: { code: codes.OBSTACLE, arity: 1 },
  wind: { code: codes.WIND, arity: 3 },
  separations: { code: codes.SEPARATIONS, arity: 4 },
  tensionField: { code: codes.TENSION_FIELD, arity: 3 },
  plate: { code: codes.PLATE, arity: 4 },
  air: { code: codes.AIR, arity: 1 },
  hingeViscosity: { code: codes.HINGE_VISCOSITY, arity: 4 },
} as const;

/** The float64 numbers of scratch for each element of a batch, or each hinge of a `plate` term. */
const ELEMENT_SCRATCH = 11;
const TERM_WORDS = 5;

/** One term of an energy. The kernel file of each kind lists its parameters. */
export interface EnergyTerm {
  readonly kind: keyof typeof TERM_KINDS;
  readonly vertices: ArrayLike<number>;
  readonly parameters: ArrayLike<number>;
  /** Further data, whose address replaces the parameter at this index. */
  readonly attachment?: { readonly index: number; readonly values: Float64Array | Int32Array };
}

/** How deep a vertex may end in an obstacle: `slack` metres, or `growth` times as deep as it began. */
export interface Confinement {
  readonly from: Float64Array;
  readonly isFromFrameBefore: boolean;
  readonly slack: number;
  readonly growth: number;
}

/** Where a Hessian takes its stress from: the shape `at`, to first order about the shape `from`. */
export interface StressEstimate {
  readonly from: Float64Array;
  readonly at: Float64Array;
}

export type HessianAssembler = (
  oneBack: Float64Array,
  positions: Float64Array,
  stress: StressEstimate,
) => void;

/**
 * A sum of terms over positions laid out as [vertex, 3]. It is always summed in two halves, so that a
 * second thread can take one and change no result.
 */
export class EnergyKernel {
  readonly workspace: Workspace;
  readonly vertexCount: number;
  private readonly description: number;
  private readonly terms: readonly EnergyTerm[];
  private readonly records: Int32Array;
  private readonly scratch: Float64Array;
  private readonly halves: Float64Array;
  private readonly secondGradient: Float64Array;
  private readonly stored: { vertices: Int32Array; parameters: Float64Array }[] = [];

  constructor(
    workspace: Workspace,
    vertexCount: number,
    terms: readonly EnergyTerm[],
    held: ArrayLike<number>,
  ) {
    const unknown = terms.find(({ kind }) => !Object.hasOwn(TERM_KINDS, kind));
    if (unknown) throw new Error(`No kernel computes energy terms of the kind "${unknown.kind}".`);
    this.workspace = workspace;
    this.vertexCount = vertexCount;
    this.terms = terms;
    this.records = workspace.zeros(Int32Array, TERM_WORDS * terms.length);
    const hinges = terms.map(({ kind, vertices }) => (kind === 'plate' ? vertices.length / 4 : 0));
    this.scratch = workspace.reserve(
      Float64Array,
      ELEMENT_SCRATCH * Math.max(codes.BATCH, ...hinges),
    );
    this.halves = workspace.reserve(Float64Array, 2);
    this.secondGradient = workspace.reserve(Float64Array, 3 * vertexCount);
    for (const term of terms) this.replace(term, term);
    const fields = [vertexCount, terms.length, workspace.address(this.records), held.length];
    this.description = workspace.table([...fields, workspace.table(held)]);
  }

  /** Gives one of the terms other elements. */
  replace(term: EnergyTerm, { vertices, parameters, attachment }: Omit<EnergyTerm, 'kind'>): void {
    const { workspace } = this;
    const index = this.terms.indexOf(term);
    if (this.stored[index]) workspace.free(...Object.values(this.stored[index]));
    const copy = {
      vertices: workspace.copy(Int32Array, vertices),
      parameters: workspace.copy(Float64Array, parameters),
    };
    for (let at = 0; at < vertices.length; at++) copy.vertices[at] *= 24;
    if (attachment) {
      const { index: at, values } = attachment;
      copy.parameters[at] =
        values instanceof Int32Array
          ? workspace.table(values)
          : workspace.address(workspace.copy(Float64Array, values));
    }
    this.stored[index] = copy;
    const { code, arity } = TERM_KINDS[term.kind];
    const count = vertices.length / arity;
    const addresses = [copy.vertices, copy.parameters].map((array) => workspace.address(array));
    this.records.set([code, count, ...addresses, this.splitOf(term, count)], TERM_WORDS * index);
  }

  /** How many of a term's elements are in the first half. Springs come in pairs. */
  private splitOf({ kind }: EnergyTerm, count: number): number {
    // A plate cannot be divided, and is about as much work as all the other terms.
    if (this.terms.some((term) => term.kind === 'plate')) return kind === 'plate' ? 0 : count;
    return 2 * Math.floor(count / 4);
  }

  /** The parameters that the kernels read for this term, to change in place. */
  parametersOf(term: EnergyTerm): Float64Array {
    return this.stored[this.terms.indexOf(term)].parameters;
  }

  /** Moves `positions` so that no vertex has passed into an obstacle on its way there. */
  confine(
    positions: Float64Array,
    { from, isFromFrameBefore, slack, growth }: Confinement,
    terms: readonly EnergyTerm[] = this.terms,
  ): void {
    terms.forEach((term) => {
      if (term.kind !== 'obstacle') return;
      const index = this.terms.indexOf(term);
      const [start, end] = [this.shape(from), this.shape(positions)];
      this.workspace.kernels.confineToObstacle(
        this.description,
        index,
        start,
        Number(isFromFrameBefore),
        end,
        slack,
        growth,
      );
    });
  }

  /** Returns the energy, and writes its gradient, which is zero at the held vertices. Terms before `firstTerm` are left out. */
  evaluate(
    twoBack: Float64Array,
    oneBack: Float64Array,
    positions: Float64Array,
    gradient: Float64Array,
    firstTerm: number = 0,
  ): number {
    const { workspace, halves, secondGradient } = this;
    const shapes = [twoBack, oneBack, positions, gradient, secondGradient].map((shape) =>
      this.shape(shape),
    );
    const args = [this.description, firstTerm, ...shapes, workspace.address(halves)];
    workspace.runTasks('evaluateEnergyHalf', args, 2, this.scratch.byteLength);
    addScaled(workspace, gradient, 1, secondGradient);
    return halves[0] + halves[1];
  }

  /**
   * Starts a step for the viscous terms. The rate of a strain or an angle is `velocityRate` times its
   * change since `oneBack`, less `lag` times its change in the step before.
   */
  beginStep(
    [twoBack, oneBack, guess]: readonly Float64Array[],
    { lag, velocityRate }: { lag: number; velocityRate: number },
    internalDamping: number,
  ): void {
    const { workspace, description, scratch } = this;
    workspace.kernels.beginStep(
      description,
      this.shape(twoBack),
      this.shape(oneBack),
      this.shape(guess),
      lag,
      velocityRate,
      internalDamping,
      workspace.address(scratch),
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
    workspace.runTasks(
      'evaluateEnergyOfFrame',
      args,
      energies.length,
      96 * vertexCount + this.scratch.byteLength,
    );
    const total = energies.reduce((sum, energy) => sum + energy, 0);
    workspace.free(energies);
    return total;
  }

  /** A function that fills `matrix` with a positive definite stand-in for these terms' Hessian. */
  assembler(matrix: BlockCholesky, terms: readonly EnergyTerm[]): HessianAssembler {
    const { workspace } = this;
    const everyVertex = [...Array(this.vertexCount).keys()];
    const blocksOf = ({ kind, vertices }: EnergyTerm, half: number): number =>
      workspace.address(
        kind === 'separations'
          ? matrix.blocksOf(everyVertex, 1, half)
          : matrix.blocksOf(vertices, TERM_KINDS[kind].arity, half),
      );
    const parts = workspace.table(
      terms.flatMap((term) => [this.terms.indexOf(term), blocksOf(term, 0), blocksOf(term, 1)]),
    );
    return (oneBack, positions, { from, at }) => {
      const shapes = [oneBack, positions, from, at].map((shape) => this.shape(shape));
      matrix.clear();
      const args = [this.description, parts, terms.length, ...shapes];
      workspace.runTasks('addHessianHalf', args, 2, this.scratch.byteLength);
    };
  }

  private shape(positions: Float64Array): number {
    return this.workspace.address(positions, 3 * this.vertexCount);
  }
}
