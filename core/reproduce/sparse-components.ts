// Neumann, Varanasi, Wenger, Wacker, Magnor and Theobalt, "Sparse Localized Deformation Components"
// (2013): X ≈ W · C, where each row of C moves only the vertices near one place.
import { inverse, Matrix } from 'ml-matrix';
import { matMul, type ProductShape } from '../kernels/matmul.ts';
import { Workspace } from '../kernels/workspace.ts';
import { symmetricEigen } from '../linalg/pca.ts';
import { boundingBox } from '../mesh/measure.ts';
import { surfaceDistances } from '../mesh/surface-distance.ts';
import { type TriangleMesh, vertexCount } from '../mesh/triangle-mesh.ts';

// The authors' published defaults, for data of unit variance on a mesh of unit size.
const [FREE_RADIUS, SUPPORT_RADIUS] = [0.1, 0.7];
const SPARSITY = 2;
const ADMM_PENALTY = 10;
const [ITERATIONS, ADMM_ITERATIONS] = [10, 10];
/** Over the mean squared length of a component. It only keeps an empty component harmless. */
const RIDGE = 1e-6;

function product(
  workspace: Workspace,
  a: ArrayLike<number>,
  b: ArrayLike<number>,
  shape: ProductShape,
): Float32Array {
  const [left, right] = [a, b].map((values) => workspace.copy(Float32Array, values));
  const inWorkspace = matMul(workspace, left, right, shape);
  const result = inWorkspace.slice();
  workspace.free(left, right, inWorkspace);
  return result;
}

/** (G + shift · I)⁻¹ */
function shiftedInverse(gram: Float32Array, size: number, shift: number): number[] {
  return inverse(Matrix.from1DArray(size, size, gram).add(Matrix.eye(size).mul(shift))).to1DArray();
}

/** Frames are [frame, vertex, any number of channels], such as positions or deformation gradients. */
export class SparseComponents {
  /** [component, vertex, channel], in standard deviations of the training frames. */
  readonly components: Float32Array;
  private readonly mesh: TriangleMesh;
  private readonly workspace = new Workspace();
  private readonly count: number;
  private readonly frames: number;
  private readonly size: number;
  private readonly channels: number;
  private readonly mean: Float64Array;
  private readonly deviation: number;
  private readonly data: Float32Array;
  /** [frame, component]. The largest magnitude in each column is 1, which fixes the components' scale. */
  private readonly weights: Float32Array;

  constructor(mesh: TriangleMesh, training: Float32Array, frames: number, count: number) {
    const size = training.length / frames;
    const mean = new Float64Array(size);
    training.forEach((value, at) => (mean[at % size] += value / frames));
    const squares = training.reduce((sum, value, at) => sum + (value - mean[at % size]) ** 2, 0);
    [this.mesh, this.count, this.frames, this.size, this.mean] = [mesh, count, frames, size, mean];
    this.channels = size / vertexCount(mesh);
    this.deviation = Math.sqrt(squares / training.length) || 1;
    this.data = this.standardised(training);
    this.components = new Float32Array(count * size);
    this.weights = new Float32Array(frames * count);
  }

  /** Alternates between the weights and the components. It pauses often. */
  *fit(): Generator<void> {
    const residual = this.data.slice();
    for (let component = 0; component < this.count; component++) {
      this.deflate(residual, component);
      yield;
    }
    const dual = new Float32Array(this.components.length);
    for (let iteration = 0; iteration < ITERATIONS; iteration++) {
      this.fitWeights();
      this.fitComponents(dual);
      yield;
    }
  }

  /** Any frames as the components give them back, with weights by least squares. */
  reconstruct(frames: Float32Array): Float32Array {
    const { workspace, components, count, size, mean, deviation } = this;
    const rows = frames.length / size;
    const gram = this.againstComponents(components);
    const ridge = (RIDGE * Matrix.from1DArray(count, count, gram).trace()) / count || 1;
    const weights = Matrix.from1DArray(
      rows,
      count,
      this.againstComponents(this.standardised(frames)),
    )
      .mmul(Matrix.from1DArray(count, count, shiftedInverse(gram, count, ridge)))
      .to1DArray();
    return product(workspace, weights, components, { rows, depth: count, columns: size }).map(
      (value, at) => mean[at % size] + deviation * value,
    );
  }

  private standardised(frames: Float32Array): Float32Array {
    return frames.map((value, at) => (value - this.mean[at % this.size]) / this.deviation);
  }

  /** rows · Cᵀ */
  private againstComponents(rows: Float32Array): Float32Array {
    const shape = { rows: rows.length / this.size, depth: this.size, columns: this.count };
    return product(this.workspace, rows, this.components, { ...shape, transposeB: true });
  }

  /** The vertex at which these rows have the most energy. */
  private busiestVertex(rows: Float32Array): number {
    const { size, channels } = this;
    const energies = new Float64Array(size / channels);
    for (let at = 0; at < rows.length;) {
      for (let vertex = 0; vertex < energies.length; vertex++)
        for (const end = at + channels; at < end; at++) energies[vertex] += rows[at] * rows[at];
    }
    return energies.reduce((best, energy, at) => (energy > energies[best] ? at : best), 0);
  }

  /** For each vertex: 0 near the centre, and rising to 1 with the distance along the surface. */
  private supportMap(center: number): Float64Array {
    const meshSize = Math.max(...boundingBox(this.mesh.positions).size);
    return surfaceDistances(this.mesh, center).map((distance) => {
      const share = (distance / meshSize - FREE_RADIUS) / (SUPPORT_RADIUS - FREE_RADIUS);
      return Math.min(Math.max(share, 0), 1);
    });
  }

  /** Starts a component on the main motion of the worst-explained vertex, and takes it out of the residual. */
  private deflate(residual: Float32Array, component: number): void {
    const { frames, size, channels, count } = this;
    const center = this.busiestVertex(residual);
    const motion = new Matrix(
      Array.from({ length: frames }, (_, frame) => {
        const first = frame * size + center * channels;
        return [...residual.subarray(first, first + channels)];
      }),
    );
    const direction = symmetricEigen(motion.transpose().mmul(motion)).vectors.getRowVector(0);
    const scores = motion.mmul(direction.transpose());
    const peak = Math.max(scores.max(), -scores.min());
    if (peak === 0) return;
    const weights = scores.div(peak).to1DArray();
    const squares = weights.reduce((sum, weight) => sum + weight * weight, 0);
    const row = this.components.subarray(component * size, (component + 1) * size);
    weights.forEach((weight, frame) => {
      this.weights[frame * count + component] = weight;
      for (let at = 0; at < size; at++) row[at] += weight * residual[frame * size + at];
    });
    const support = this.supportMap(center);
    for (let at = 0; at < size; at++) row[at] *= (1 - support[Math.floor(at / channels)]) / squares;
    weights.forEach((weight, frame) => {
      for (let at = 0; at < size; at++) residual[frame * size + at] -= weight * row[at];
    });
  }

  /** One sweep of block coordinate descent, a column at a time. */
  private fitWeights(): void {
    const { weights, frames, count } = this;
    const [gram, overlaps] = [this.components, this.data].map((rows) =>
      this.againstComponents(rows),
    );
    for (let component = 0; component < count; component++) {
      const own = gram[component * count + component];
      const column = Float64Array.from({ length: frames }, (_, frame) => {
        let left = overlaps[frame * count + component];
        for (let other = 0; other < count; other++) {
          if (other !== component)
            left -= weights[frame * count + other] * gram[component * count + other];
        }
        return own > 0 ? left / own : 0;
      });
      const peak = column.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0) || 1;
      column.forEach((weight, frame) => (weights[frame * count + component] = weight / peak));
    }
  }

  /** A group lasso over each vertex's channels, by ADMM (Boyd et al., 2011). */
  private fitComponents(dual: Float32Array): void {
    const { workspace, components, weights, frames, count, size, channels } = this;
    const supports = Array.from({ length: count }, (_, at) =>
      this.supportMap(this.busiestVertex(components.subarray(at * size, (at + 1) * size))),
    );
    const byFrames = { rows: count, depth: frames, transposeA: true };
    const gram = product(workspace, weights, weights, { ...byFrames, columns: count });
    const pull = product(workspace, weights, this.data, { ...byFrames, columns: size });
    const solver = shiftedInverse(gram, count, ADMM_PENALTY);
    for (let iteration = 0; iteration < ADMM_ITERATIONS; iteration++) {
      const load = pull.map((value, at) => value + ADMM_PENALTY * (components[at] - dual[at]));
      const free = product(workspace, solver, load, { rows: count, depth: count, columns: size });
      for (let first = 0; first < free.length; first += channels) {
        let squares = 0;
        for (let at = first; at < first + channels; at++) squares += (free[at] += dual[at]) ** 2;
        const support = supports[Math.floor(first / size)][(first % size) / channels];
        const threshold = (SPARSITY * support) / ADMM_PENALTY;
        const kept = squares > threshold ** 2 ? 1 - threshold / Math.sqrt(squares) : 0;
        for (let at = first; at < first + channels; at++) {
          components[at] = kept * free[at];
          dual[at] = free[at] - components[at];
        }
      }
    }
  }
}
