import type { Workspace } from './workspace.ts';

/** Vertex v's neighbours are `neighbours[starts[v]]` up to, not including, `starts[v + 1]`. */
export interface Links {
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
}

/** Links with an x, y and z each. */
export interface Spokes extends Links {
  readonly vectors: Float64Array;
}

const float = new Float32Array(1);
const floatAsInteger = new Int32Array(float.buffer);

/** The bits of a float32, for a table that mixes floats with integers. */
export function floatBits(value: number): number {
  float[0] = value;
  return floatAsInteger[0];
}

/**
 * Stores a record for each link of a graph, and returns the address of a list of where each
 * vertex's records start, and where the last vertex's end.
 */
export function linkTable(
  workspace: Workspace,
  starts: Int32Array,
  record: (link: number, vertex: number) => number[],
): number {
  const words: number[] = [];
  const offsets = [0];
  for (let vertex = 0; vertex + 1 < starts.length; vertex++) {
    for (let link = starts[vertex]; link < starts[vertex + 1]; link++) {
      words.push(...record(link, vertex));
    }
    offsets.push(4 * words.length);
  }
  const first = workspace.table(words);
  return workspace.table(offsets.map((offset) => first + offset));
}

/** A `linkTable` of each spoke's vector, then its neighbour's index times `stride`. */
export function spokeTable(workspace: Workspace, spokes: Spokes, stride: number): number {
  return linkTable(workspace, spokes.starts, (link) => [
    ...Array.from(spokes.vectors.subarray(3 * link, 3 * link + 3), floatBits),
    stride * spokes.neighbours[link],
  ]);
}
