import { InputError } from '../errors/input-error.ts';
import { Workspace } from '../kernels/workspace.ts';
import { minimise } from '../linalg/minimise.ts';
import { vertexCount } from '../mesh/triangle-mesh.ts';
import { ClothEnergy } from '../physics/cloth-energy.ts';
import { checkedVertices } from './checked-vertices.ts';
import { Decoder } from './decoder.ts';
import { FeatureSpace } from './feature-space.ts';
import { GraspTracker } from './grasp-tracker.ts';
import { type Model, shapeDimensions } from './model.ts';

export interface InverseKinematicsOptions {
  /** Adds the cloth's weight to its stretch and bend energy. False unless given, as in the paper. */
  readonly gravity?: boolean;
}

export interface PoseOptions {
  /** The latent vector to start from. By default the last solution, or at first a typical shape. */
  readonly start?: ArrayLike<number>;
  readonly iterations?: number;
}

export interface Pose {
  /** [vertex, 3], with the held vertices exactly on their targets. */
  readonly positions: Float64Array;
  readonly latent: Float32Array;
  /** In J, with heights counted from the rest shape. */
  readonly energy: number;
  readonly startEnergy: number;
  readonly iterations: number;
}

const DEFAULT_ITERATIONS = 100;

/** L_phys of a cloth that is held at single vertices and has no inertia. */
export function stillEnergy(
  model: Model,
  vertices: readonly number[],
  gravity: boolean,
  workspace?: Workspace,
): ClothEnergy {
  const { mesh, material, warp } = model;
  if (material === undefined)
    throw new InputError(
      'This model was trained without a known material, so it has no energy to minimise.',
    );
  const grasps = [{ name: 'held', vertices }];
  const energy = new ClothEnergy(
    { mesh, material, warp, grasps, obstacles: [], frameRate: 0, tolerance: 0 },
    workspace,
  );
  // At no frame rate, weight is all that the inertia term has.
  if (!gravity) energy.kernel.parametersOf(energy.terms[0]).fill(0);
  return energy;
}

/** Finds the latent vector whose shape has the least energy, for given positions of some vertices. */
export class InverseKinematics {
  readonly vertices: readonly number[];
  private readonly rest: Float64Array;
  private readonly tracker: GraspTracker;
  private readonly decoder: Decoder;
  private readonly energy: ClothEnergy;
  /** Each latent dimension's natural size, which evens out the search. */
  private readonly scales: Float32Array;
  private latent: Float32Array;

  constructor(
    model: Model,
    vertices: readonly number[],
    { gravity = false }: InverseKinematicsOptions = {},
  ) {
    checkVertices(vertices, vertexCount(model.mesh));
    const workspace = new Workspace();
    const held = {
      mesh: model.mesh,
      grasps: vertices.map((vertex) => ({ name: `${vertex}`, vertices: [vertex] })),
    };
    const bounds = model.dynamics.latentBounds;
    this.vertices = [...vertices];
    this.rest = model.mesh.positions;
    this.tracker = new GraspTracker(held, model.frame);
    this.decoder = new Decoder(
      new FeatureSpace(workspace, held, model.features),
      model.embedding,
      'float32',
    );
    this.energy = stillEnergy(model, vertices, gravity, workspace);
    this.latent = new Float32Array(shapeDimensions(model, model.restLatent.length));
    this.scales = this.latent.map(
      (_, at) => Math.sqrt(bounds[bounds.length / 2 + at] - bounds[at]) || 1,
    );
  }

  /** `targets` has the x, y, z of each of `vertices`. */
  solve(
    targets: ArrayLike<number>,
    { start = this.latent, iterations = DEFAULT_ITERATIONS }: PoseOptions = {},
  ): Pose {
    const { vertices, scales, tracker, decoder, energy, rest } = this;
    const points = checkedNumbers(targets, 3 * vertices.length, 'targets');
    tracker.advance(vertices.flatMap((_, at) => [...points.slice(3 * at, 3 * at + 3), 0, 0, 0, 1]));
    const decoded = new Float32Array(rest.length);
    const positions = new Float64Array(rest.length);
    const latentOf = (point: Float64Array): Float32Array =>
      scales.map((scale, at) => scale * point[at]);
    const energyAt = (point: Float64Array): number => {
      decoder.decode(latentOf(point), tracker.boundaryCondition, decoded);
      positions.set(decoded);
      vertices.forEach((vertex, at) => positions.set(points.slice(3 * at, 3 * at + 3), 3 * vertex));
      return energy.evaluate(rest, rest, positions);
    };
    const gradientAt = (point: Float64Array): Float64Array =>
      Float64Array.from(
        decoder.backward(latentOf(point), tracker.boundaryCondition, energy.gradient),
        (slope, at) => slope * scales[at],
      );
    const first = Float64Array.from(
      checkedNumbers(start, scales.length, 'start'),
      (value, at) => value / scales[at],
    );
    const startEnergy = energyAt(first);
    const found = minimise(
      energy.kernel.workspace,
      { valueAt: energyAt, gradientAt },
      first,
      iterations,
    );
    this.latent = latentOf(found.point);
    return {
      energy: energyAt(found.point),
      positions,
      latent: this.latent.slice(),
      startEnergy,
      iterations: found.iterations,
    };
  }
}

function checkVertices(vertices: readonly number[], count: number): void {
  if (vertices.length === 0) throw new InputError('Hold at least one vertex.');
  const seen = new Set<number>();
  for (const vertex of vertices) {
    checkedVertices([vertex], count);
    if (seen.has(vertex)) throw new InputError(`Vertex ${vertex} is held twice.`);
    seen.add(vertex);
  }
}

function checkedNumbers(values: ArrayLike<number>, length: number, name: string): number[] {
  const numbers = Array.from(values);
  if (numbers.length === length && numbers.every(Number.isFinite)) return numbers;
  throw new InputError(`The ${name} must be ${length} finite numbers.`);
}
