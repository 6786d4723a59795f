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

  constructor(graph: Graph, positions: ArrayLike<number>) {
    this.graph = graph;
    this.positions = positions;
    this.placeOf = new Int32Array(graph.starts.length - 1).fill(-1);
  }

  cut(part: number[]): [left: number[], right: number[], separator: number[]] {
    const outward = this.breadthFirst(this.breadthFirst(part).reverse());
    const sweeps = [
      ...CUT_DIRECTIONS.map((direction) => this.along(part, direction)),
      outward,
      this.breadthFirst(outward.toReversed()),
    ];
    const cuts = sweeps.flatMap((sweep) => [sweep, sweep.toReversed()].map((s) => this.bestCut(s)));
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
    const { positions } = this;
    const height = (vertex: number): number =>
      x * positions[3 * vertex] + y * positions[3 * vertex + 1] + z * positions[3 * vertex + 2];
    return part.toSorted((a, b) => height(a) - height(b) || a - b);
  }

  /** From the part's first vertex outwards, and then through any pieces not joined to it. */
  private breadthFirst(part: number[]): number[] {
    const unseen = new Set(part);
    const sweep: number[] = [];
    for (const root of unseen) {
      unseen.delete(root);
      for (let next = sweep.push(root) - 1; next < sweep.length; next++) {
        for (const other of neighboursOf(this.graph, sweep[next])) {
          if (unseen.delete(other)) sweep.push(other);
        }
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

  private bestCut(sweep: number[]): Cut {
    const change = new Int32Array(sweep.length + 1);
    this.reaches(sweep).forEach((reach, place) => {
      change[place + 1]++;
      change[reach + 1]--;
    });
    let best: Cut = { cost: Infinity, sweep, split: 0 };
    for (let split = 1, separator = 0; split < sweep.length; split++) {
      separator += change[split];
      // The addend prefers an even split among those that need no separator at all.
      const cost = (separator + 0.01) / ((split - separator) * (sweep.length - split));
      if (cost < best.cost) best = { cost, sweep, split };
    }
    return best;
  }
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
