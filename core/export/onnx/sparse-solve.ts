import type { Matrix } from 'ml-matrix';
import type { OnnxGraph, Value } from '../../formats/writers/onnx.ts';
import type { Block } from './solve-levels.ts';
import { sparseProduct, type SparseRow } from './sparse-product.ts';

/** A tensor [row, any], and the row that holds each of its vertices. */
export interface VertexRows {
  readonly value: Value;
  readonly count: number;
  readonly rowOf: ReadonlyMap<number, number>;
}

export function vertexRows(value: Value, vertices: readonly number[]): VertexRows {
  const rowOf = new Map(vertices.map((vertex, row) => [vertex, row]));
  return { value, count: vertices.length, rowOf };
}

/** Blocks padded with zeros to one shape, so that one MatMul serves them all. */
class BlockStack {
  private readonly graph: OnnxGraph;
  private readonly blocks: readonly Block[];
  private readonly sizes: Record<'pivots' | 'later', number>;
  private readonly coupling: Value;
  private readonly pivots: Value;

  constructor(graph: OnnxGraph, blocks: readonly Block[], sides: VertexRows) {
    const most = (part: 'pivots' | 'later'): number =>
      blocks.reduce((size, block) => Math.max(size, block[part].length), 1);
    this.graph = graph;
    this.blocks = blocks;
    this.sizes = { pivots: most('pivots'), later: most('later') };
    this.coupling = this.stacked('later', ({ coupling }) => coupling);
    this.pivots = this.gathered('pivots', sides);
  }

  /** What these blocks take from the right-hand sides of later vertices. */
  updates(): Value {
    return this.flattened('later', this.graph.matMul(this.coupling, this.pivots));
  }

  solution(solved: VertexRows): Value {
    const { graph } = this;
    const inverses = this.stacked('pivots', ({ inverse }) => inverse);
    const transposed = graph.transpose(this.coupling, [0, 2, 1]);
    const pull = graph.matMul(transposed, this.gathered('later', solved));
    return this.flattened('pivots', graph.subtract(graph.matMul(inverses, this.pivots), pull));
  }

  /** The vertex of each row of `solution` or of `updates`, or −1 for padding. */
  vertices(part: 'pivots' | 'later'): number[] {
    const length = this.sizes[part];
    return this.blocks.flatMap((block) => Array.from({ length }, (_, at) => block[part][at] ?? -1));
  }

  private gathered(part: 'pivots' | 'later', { value, rowOf }: VertexRows): Value {
    const rows = this.vertices(part).map((vertex) => rowOf.get(vertex) ?? 0);
    return this.graph.gather(value, 0, rows, [this.blocks.length, this.sizes[part]]);
  }

  private flattened(part: 'pivots' | 'later', value: Value): Value {
    return this.graph.reshape(value, [this.blocks.length * this.sizes[part], -1]);
  }

  private stacked(part: 'pivots' | 'later', matrixOf: (block: Block) => Matrix): Value {
    const [height, width] = [this.sizes[part], this.sizes.pivots];
    const values = new Float32Array(this.blocks.length * height * width);
    this.blocks.forEach((block, at) => {
      const rows = matrixOf(block).to2DArray();
      rows.forEach((entries, row) => values.set(entries, (at * height + row) * width));
    });
    return this.graph.floats(values, [this.blocks.length, height, width]);
  }
}

/** The right-hand sides of the `remaining` vertices, once these stacks are eliminated. */
function eliminate(
  graph: OnnxGraph,
  stacks: readonly BlockStack[],
  sides: VertexRows,
  remaining: readonly number[],
): VertexRows {
  const rows = new Map<number, SparseRow>(
    remaining.map((vertex) => [vertex, [[sides.rowOf.get(vertex) as number, 1]]]),
  );
  stacks
    .flatMap((stack) => stack.vertices('later'))
    .forEach((vertex, at) => rows.get(vertex)?.push([sides.count + at, -1]));
  const terms = graph.concat([sides.value, ...stacks.map((stack) => stack.updates())], 0);
  return vertexRows(sparseProduct(graph, [...rows.values()], terms), remaining);
}

/** Solves for the vertices of `levels`, and returns them together with those already `known`. */
export function sparseSolve(
  graph: OnnxGraph,
  levels: readonly Block[][],
  sides: VertexRows,
  known: VertexRows,
): VertexRows {
  if (levels.length === 0) return known;
  const [level, ...higher] = levels;
  // Blocks of like width share a stack, which keeps the padding small on irregular meshes.
  const alike = Map.groupBy(level, ({ pivots }) => Math.ceil(Math.log2(pivots.length) / 2));
  const stacks = [...alike.values()].map((blocks) => new BlockStack(graph, blocks, sides));
  const remaining = higher.flat().flatMap(({ pivots }) => pivots);
  const solved =
    higher.length === 0
      ? known
      : sparseSolve(graph, higher, eliminate(graph, stacks, sides, remaining), known);
  const vertices = stacks.flatMap((stack) => stack.vertices('pivots'));
  const rowOf = new Map(solved.rowOf);
  vertices.forEach((vertex, at) => rowOf.set(vertex, solved.count + at));
  const value = graph.concat([solved.value, ...stacks.map((stack) => stack.solution(solved))], 0);
  return { value, count: solved.count + vertices.length, rowOf };
}
