import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import { addToRows, squaredDistance } from '../../kernels/elementwise.ts';
import { matMul } from '../../kernels/matmul.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import { principalDirections } from '../../linalg/pca.ts';
import type { Random } from '../../linalg/random.ts';
import type { DenseLayer } from '../../runtime/dense-layer.ts';
import { ANCHOR_SIZE, type EmbeddingWeights } from '../../runtime/model.ts';
import { chain, layerOf } from '../layers/layer-algebra.ts';

const NUMBERS_AT_ONCE = 2 ** 21;

function moveToOrigin(shape: Float32Array, origin: readonly number[]): Float32Array {
  return shape.map((value, at) => value - origin[at % 3]);
}

function centroidOf(shape: Float32Array): number[] {
  const sums = [0, 0, 0];
  shape.forEach((value, at) => (sums[at % 3] += value));
  return sums.map((sum) => (3 * sum) / shape.length);
}

/**
 * Orthonormal [count, numbers]: the principal directions in which the samples leave the origin.
 * For a cloth that `travels`, the last three are the translations, and the others have none.
 */
export function modeDirections(
  workspace: Workspace,
  { origin, samples }: { origin: Float32Array; samples: readonly Float32Array[] },
  { count, travels }: { count: number; travels: boolean },
  random: Random,
): Float32Array {
  const size = origin.length;
  const offsets = samples.map((sample) => {
    const offset = sample.map((value, at) => value - origin[at]);
    return travels ? moveToOrigin(offset, centroidOf(offset)) : offset;
  });
  const atOnce = Math.ceil(NUMBERS_AT_ONCE / size);
  const batches = (visit: (batch: Float32Array) => void): void => {
    for (let first = 0; first < offsets.length; first += atOnce) {
      const rows = offsets.slice(first, first + atOnce);
      const batch = workspace.reserve(Float32Array, rows.length * size);
      rows.forEach((row, at) => batch.set(row, at * size));
      visit(batch);
      workspace.free(batch);
    }
  };
  const ofShape = travels ? count - ANCHOR_SIZE : count;
  const directions = new Float32Array(count * size);
  directions.set(principalDirections(workspace, batches, size, ofShape, random));
  for (let mode = 0; travels && mode < count; mode++) {
    const row = directions.subarray(mode * size, (mode + 1) * size);
    // Where the samples span too few directions, the rest are arbitrary, and may be translations.
    if (mode < ofShape && Math.hypot(...centroidOf(row)) * Math.sqrt(size) > 1e-3) row.fill(0);
    for (let at = mode - ofShape; at >= 0 && at < size; at += 3) row[at] = Math.sqrt(3 / size);
  }
  return directions;
}

/** The runtime's form of a basis. */
export interface ModalEmbedding {
  readonly embedding: EmbeddingWeights;
  readonly toLatent: DenseLayer;
  readonly toModes: DenseLayer;
  /** [latent]: what turns a difference of latent vectors into about its M_rms. */
  readonly scales: Float32Array;
}

/**
 * A shape is the origin, which is the cloth's start, plus a sum of modes. They are scaled so that
 * the distance between two vectors of modes is the M_rms between their shapes, in metres.
 */
export class ShapeBasis {
  readonly count: number;
  private readonly workspace: Workspace;
  private readonly origin: Float32Array;
  private readonly directions: Float32Array;

  constructor(workspace: Workspace, origin: Float32Array, directions: Float32Array) {
    this.workspace = workspace;
    this.count = directions.length / origin.length;
    this.origin = workspace.copy(Float32Array, origin);
    this.directions = workspace.copy(Float32Array, directions);
  }

  /** From [frame, vertex, 3] to [frame, mode], and to each frame's mean square that no mode holds. */
  project(shapes: Float32Array): { modes: Float32Array; remainders: Float32Array } {
    const { workspace, count } = this;
    const depth = this.origin.length;
    const rows = shapes.length / depth;
    const offsets = workspace.copy(Float32Array, shapes);
    addToRows(workspace, offsets, -1, this.origin, offsets);
    const shape = { rows, depth, columns: count, transposeB: true };
    const product = matMul(workspace, offsets, this.directions, shape);
    const modes = product.map((value) => value / Math.sqrt(depth));
    const remainders = Float32Array.from({ length: rows }, (_, row) => {
      const whole = squaredDistance(workspace, offsets.subarray(row * depth, (row + 1) * depth));
      const held = squaredDistance(workspace, product.subarray(row * count, (row + 1) * count));
      return Math.max(whole - held, 0) / depth;
    });
    workspace.free(offsets, product);
    return { modes, remainders };
  }

  shapeOf(modes: ArrayLike<number>): Float32Array {
    const { origin, directions } = this;
    return origin.map((value, at) => {
      for (let mode = 0; mode < modes.length; mode++)
        value += Math.sqrt(origin.length) * modes[mode] * directions[mode * origin.length + at];
      return value;
    });
  }

  /** With an anchor, the runtime takes shapes from that vertex, and its position apart. */
  forRuntime(anchor?: number): ModalEmbedding {
    const { count, origin, directions } = this;
    const size = origin.length;
    const ofShape = anchor === undefined ? count : count - ANCHOR_SIZE;
    const pivotOf = (shape: Float32Array): number[] =>
      anchor === undefined ? [0, 0, 0] : [...shape.subarray(3 * anchor, 3 * anchor + 3)];
    const rows = Array.from({ length: count }, (_, mode) =>
      directions.subarray(mode * size, (mode + 1) * size),
    );
    const pivots = new Matrix(rows.map(pivotOf));
    const ofPivots = pivots.subMatrix(0, ofShape - 1, 0, 2);
    // The rows have no translation, so this is their Gram matrix once they are taken from the anchor.
    const gram = Matrix.eye(ofShape).add(ofPivots.mmul(ofPivots.transpose()).mul(size / 3));
    const factor = new CholeskyDecomposition(gram).lowerTriangularMatrix;
    const relative = new Float32Array(ofShape * size);
    for (let mode = 0; mode < ofShape; mode++)
      relative.set(moveToOrigin(rows[mode], pivotOf(rows[mode])), mode * size);
    const unmixing = layerOf(inverse(factor), []).weights;
    const [left, right] = [unmixing, relative].map((one) => this.workspace.copy(Float32Array, one));
    const basis = matMul(this.workspace, left, right, {
      rows: ofShape,
      depth: ofShape,
      columns: size,
    });

    const forward = Matrix.zeros(count, count).setSubMatrix(factor, 0, 0);
    const start = new Float32Array(count);
    if (anchor !== undefined) {
      forward.setSubMatrix(pivots, 0, ofShape);
      start.set(pivotOf(origin), ofShape);
    }
    forward.mul(Math.sqrt(size));
    const fromStart = layerOf(
      Matrix.eye(count),
      start.map((value) => -value),
    );
    return {
      embedding: {
        ...{ mean: moveToOrigin(origin, pivotOf(origin)), basis: basis.slice() },
        ...{ convolutions: [], expansion: [] },
      },
      toLatent: layerOf(forward, start),
      toModes: chain(fromStart, layerOf(inverse(forward), new Float32Array(count))),
      scales: start.map((_, at) => 1 / Math.sqrt(at < ofShape ? size : 3)),
    };
  }
}
