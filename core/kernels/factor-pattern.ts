/** Columns `first` to `first + width − 1` of a factor, which share their rows below the diagonal. */
export interface Supernode {
  readonly first: number;
  readonly width: number;
  /** Ascending, starting with its own columns. */
  readonly rows: Int32Array;
}

/** Where a sparse factor is not zero. Rows and columns are ranks: places in `order`. */
export interface FactorPattern {
  /** The vertices that take part, in the order of their elimination. */
  readonly order: Int32Array;
  readonly supernodes: readonly Supernode[];
}

/** The part that is eliminated after the halves 0 and 1. */
export const TRUNK = 2;
const MOST_TRUNK_NODES = 16;

/** For each rank, the index of its supernode. */
export function supernodeOfRanks({ order, supernodes }: FactorPattern): Int32Array {
  const indices = new Int32Array(order.length);
  supernodes.forEach(({ first, width }, index) => indices.fill(index, first, first + width));
  return indices;
}

/**
 * For each supernode, its half or `TRUNK`, so that two threads factor the matrix soonest. The heaviest
 * subtree of the elimination tree gives its root to the trunk, again and again, and the subtrees are
 * shared out: the mapping of Geist and Ng, "Task Scheduling for Parallel Sparse Cholesky
 * Factorization" (1989).
 */
export function splitInHalves(pattern: FactorPattern): number[] {
  const { supernodes } = pattern;
  const supernodeOf = supernodeOfRanks(pattern);
  const parents = supernodes.map(({ width, rows }) =>
    rows.length > width ? supernodeOf[rows[width]] : -1,
  );
  const ownWork = supernodes.map(
    ({ width, rows }) => rows.length ** 3 - (rows.length - width) ** 3,
  );
  const work = [...ownWork];
  parents.forEach((parent, node) => parent >= 0 && (work[parent] += work[node]));
  const childrenOf = (parent: number): number[] =>
    [...parents.keys()].filter((node) => parents[node] === parent);

  let best = { time: Infinity, halfOf: new Map<number, number>() };
  let subtrees = childrenOf(-1);
  for (let size = 0, trunkWork = 0; size <= MOST_TRUNK_NODES && subtrees.length > 0; size++) {
    subtrees.sort((a, b) => work[b] - work[a]);
    const loads = [0, 0];
    const halfOf = new Map<number, number>();
    for (const root of subtrees) {
      const half = loads[0] <= loads[1] ? 0 : 1;
      loads[half] += work[root];
      halfOf.set(root, half);
    }
    const time = trunkWork + Math.max(...loads);
    if (time < best.time) best = { time, halfOf };
    trunkWork += ownWork[subtrees[0]];
    subtrees = [...subtrees.slice(1), ...childrenOf(subtrees[0])];
  }
  const parts = supernodes.map(() => TRUNK);
  for (let node = parts.length - 1; node >= 0; node--)
    parts[node] = best.halfOf.get(node) ?? (parents[node] < 0 ? TRUNK : parts[parents[node]]);
  return parts;
}
