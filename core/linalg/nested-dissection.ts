import type { FactorPattern, Supernode } from '../kernels/factor-pattern.ts';
import { type Graph, neighboursOf } from './graph.ts';

const CUT_DIRECTIONS = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [1, 1, 0],
  [1, -1, 0],
  [1, 0, 1],
  [1, 0, -1],
  [0, 1, 1],
  [0, 1, -1],
];

interface Cut {
  readonly cost: number;
  readonly sweep: number[];
  readonly split: number;
}

/**
 * Nested dissection (George 1973).
 * Orders `vertices` so that a Cholesky factor over `graph` stays sparse, and finds its pattern.
 * Each separator, and each piece of at most `leafSize` vertices, becomes one supernode.
 */
export function nestedDissection(
  graph: Graph,
  positions: ArrayLike<number>,
  vertices: readonly number[],
  leafSize: number,
): FactorPattern {
  const cutter = new Cutter(graph, positions);
  const groups: number[][] = [];
  const dissect = (part: number[]): void => {
    const [left, right, separator] = part.length > leafSize ? cutter.cut(part) : [[], [], part];
    if (left.length > 0) dissect(left);
    if (right.length > 0) dissect(right);
    if (separator.length > 0) groups.push(separator);
  };
  dissect([...vertices]);
  return patternOf(graph, groups);
}

/** Finds small separators by sweeping along fixed directions and along the graph itself. */
class Cutter {
  private readonly graph: Graph;
  private readonly positions: ArrayLike<number>;
  /** A vertex's place in the sweep at hand; −1 outside it. */
  private readonly placeOf: Int32Array;
  /** Scratch: a number for each vertex, and two for each place. */
  private readonly heights: Float64Array;
  private readonly forward: Int32Array;
  private readonly backward: Int32Array;

  constructor(graph: Graph, positions: ArrayLike<number>) {
    this.graph = graph;
    this.positions = positions;
    this.placeOf = new Int32Array(graph.starts.length - 1).fill(-1);
    this.heights = new Float64Array(this.placeOf.length);
    [this.forward, this.backward] = [0, 1].map(() => new Int32Array(this.placeOf.length + 1));
  }

  cut(part: number[]): [left: number[], right: number[], separator: number[]] {
    const outward = this.breadthFirst(this.breadthFirst(part).reverse());
    const sweeps = [
      ...CUT_DIRECTIONS.map((direction) => this.along(part, direction)),
      outward,
      this.breadthFirst(outward.toReversed()),
    ];
    const cuts = sweeps.flatMap((sweep) => this.bestCuts(sweep));
    const { cost, sweep, split } = cuts.reduce((best, cut) => (cut.cost < best.cost ? cut : best));
    if (cost === Infinity) return [[], [], part];
    const reach = this.reaches(sweep);
    return [
      sweep.filter((_, place) => place < split && reach[place] < split),
      sweep.slice(split),
      sweep.filter((_, place) => place < split && reach[place] >= split),
    ];
  }

  private along(part: number[], [x, y, z]: number[]): number[] {
    const { positions, heights } = this;
    for (const vertex of part) {
      const at = 3 * vertex;
      heights[vertex] = x * positions[at] + y * positions[at + 1] + z * positions[at + 2];
    }
    return part.toSorted((a, b) => heights[a] - heights[b] || a - b);
  }

  /** From the part's first vertex outwards, and then through any pieces not joined to it. */
  private breadthFirst(part: number[]): number[] {
    const { placeOf } = this;
    const { starts, neighbours } = this.graph;
    const sweep: number[] = [];
    const visit = (vertex: number): void => {
      if (placeOf[vertex] < 0) return;
      placeOf[vertex] = -1;
      sweep.push(vertex);
    };
    for (const vertex of part) placeOf[vertex] = 0;
    let next = 0;
    for (const root of part) {
      for (visit(root); next < sweep.length; next++) {
        for (let at = starts[sweep[next]]; at < starts[sweep[next] + 1]; at++)
          visit(neighbours[at]);
      }
    }
    return sweep;
  }

  /** For each place in the sweep, the furthest place that its vertex touches. */
  private reaches(sweep: number[]): number[] {
    const { placeOf } = this;
    const { starts, neighbours } = this.graph;
    sweep.forEach((vertex, place) => (placeOf[vertex] = place));
    const reach = sweep.map((vertex, furthest) => {
      for (let at = starts[vertex]; at < starts[vertex + 1]; at++) {
        furthest = Math.max(furthest, placeOf[neighbours[at]]);
      }
      return furthest;
    });
    for (const vertex of sweep) placeOf[vertex] = -1;
    return reach;
  }

  /** Of the sweep, and of its reverse. */
  private bestCuts(sweep: number[]): Cut[] {
    const { placeOf, forward, backward } = this;
    const { starts, neighbours } = this.graph;
    const count = sweep.length;
    for (let place = 0; place < count; place++) placeOf[sweep[place]] = place;
    forward.fill(0, 0, count + 1);
    backward.fill(0, 0, count + 1);
    for (let place = 0; place < count; place++) {
      let nearest = place;
      let furthest = place;
      for (let at = starts[sweep[place]]; at < starts[sweep[place] + 1]; at++) {
        const other = placeOf[neighbours[at]];
        if (other > furthest) furthest = other;
        else if (other >= 0 && other < nearest) nearest = other;
      }
      forward[place + 1]++;
      forward[furthest + 1]--;
      backward[count - place]++;
      backward[count - nearest]--;
    }
    for (const vertex of sweep) placeOf[vertex] = -1;
    return [bestCut(sweep, forward), bestCut(sweep.toReversed(), backward)];
  }
}

/** `changes` has, for each split, how many vertices the separator gains there. */
function bestCut(sweep: number[], changes: Int32Array): Cut {
  let [least, best] = [Infinity, 0];
  for (let split = 1, separator = 0; split < sweep.length; split++) {
    separator += changes[split];
    // The addend prefers an even split among those that need no separator at all.
    const cost = (separator + 0.01) / ((split - separator) * (sweep.length - split));
    if (!(cost < least)) continue;
    least = cost;
    best = split;
  }
  return { cost: least, sweep, split: best };
}

function patternOf(graph: Graph, groups: number[][]): FactorPattern {
  const order = Int32Array.from(groups.flat());
  const rankOf = new Int32Array(graph.starts.length - 1).fill(-1);
  order.forEach((vertex, rank) => (rankOf[vertex] = rank));
  const groupOf = groups.flatMap((group, index) => group.map(() => index));
  const inherited = groups.map(() => new Set<number>());
  let first = 0;
  const supernodes = groups.map((group, index): Supernode => {
    const ranks = inherited[index];
    for (const vertex of group) {
      ranks.add(rankOf[vertex]);
      for (const other of neighboursOf(graph, vertex)) {
        if (rankOf[other] >= first) ranks.add(rankOf[other]);
      }
    }
    const rows = Int32Array.from(ranks).sort();
    // Eliminating a group couples all its later rows; the first of them passes that on.
    const below = rows.subarray(group.length);
    for (const row of below) inherited[groupOf[below[0]]].add(row);
    first += group.length;
    return { first: first - group.length, width: group.length, rows };
  });
  return { order, supernodes };
}
