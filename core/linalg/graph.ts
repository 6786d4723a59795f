import type { Links } from '../kernels/link-table.ts';

export type Graph = Links;

export function neighboursOf({ starts, neighbours }: Graph, vertex: number): Int32Array {
  return neighbours.subarray(starts[vertex], starts[vertex + 1]);
}

export function graphFromSets(sets: readonly Iterable<number>[]): Graph {
  const lists = sets.map((set) => Array.from(set).sort((a, b) => a - b));
  const starts = new Int32Array(lists.length + 1);
  lists.forEach((list, vertex) => (starts[vertex + 1] = starts[vertex] + list.length));
  return { starts, neighbours: Int32Array.from(lists.flat()) };
}
