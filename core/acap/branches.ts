import type { Graph } from '../linalg/graph.ts';

const TURN = 2 * Math.PI;
// Below this angle float32 says nothing about a rotation's axis.
const AXIS_IS_NOISE = 1e-4;

/**
 * Chooses among the logarithms of each vertex's rotation, so that features change smoothly in time
 * and over the mesh. It stands in for the integer program of Gao et al.
 */
export class BranchChooser {
  private readonly graph: Graph;
  private readonly seeds: readonly number[];

  /** The walk over the mesh starts from the `seeds`, and then from any vertex that it missed. */
  constructor(graph: Graph, seeds: readonly number[] = []) {
    this.graph = graph;
    this.seeds = [...seeds, ...Array(graph.starts.length - 1).keys()];
  }

  /** Changes the logarithms in one frame of features, [vertex, 9], in place. */
  choose(features: Float32Array, previous?: Float32Array): void {
    if (previous === undefined) return this.propagate(features);
    for (let at = 0; at < features.length; at += 9) {
      moveToBranchNear(features, at, previous[at], previous[at + 1], previous[at + 2]);
    }
    // A crumpled patch can tumble right over and stay a turn away from its neighbours for good.
    const tears = this.countTears(features);
    if (tears === 0) return;
    const mended = features.slice();
    this.propagate(mended);
    if (this.countTears(mended) < tears) features.set(mended);
  }

  private countTears(features: Float32Array): number {
    const { starts, neighbours } = this.graph;
    let tears = 0;
    for (let vertex = 0; 9 * vertex < features.length; vertex++) {
      for (let link = starts[vertex]; link < starts[vertex + 1]; link++) {
        if (neighbours[link] < vertex) continue;
        const other = 9 * neighbours[link];
        const x = features[9 * vertex] - features[other];
        const y = features[9 * vertex + 1] - features[other + 1];
        const z = features[9 * vertex + 2] - features[other + 2];
        if (x * x + y * y + z * z > Math.PI ** 2) tears++;
      }
    }
    return tears;
  }

  /** Breadth first, each vertex taking the branch nearest the mean of its settled neighbours. */
  private propagate(features: Float32Array): void {
    const { starts, neighbours } = this.graph;
    const [UNSEEN, QUEUED, SETTLED] = [0, 1, 2];
    const state = new Uint8Array(starts.length - 1);
    for (const seed of this.seeds) {
      if (state[seed] !== UNSEEN) continue;
      const queue = [seed];
      for (const vertex of queue) {
        let [x, y, z, count] = [0, 0, 0, 0];
        for (let link = starts[vertex]; link < starts[vertex + 1]; link++) {
          const other = neighbours[link];
          if (state[other] === SETTLED) {
            x += features[9 * other];
            y += features[9 * other + 1];
            z += features[9 * other + 2];
            count++;
          } else if (state[other] === UNSEEN) {
            state[other] = QUEUED;
            queue.push(other);
          }
        }
        if (count > 0) moveToBranchNear(features, 9 * vertex, x / count, y / count, z / count);
        state[vertex] = SETTLED;
      }
    }
  }
}

function moveToBranchNear(
  features: Float32Array,
  at: number,
  x: number,
  y: number,
  z: number,
): void {
  let [axisX, axisY, axisZ] = [features[at], features[at + 1], features[at + 2]];
  let size = Math.sqrt(axisX * axisX + axisY * axisY + axisZ * axisZ);
  let angle = size;
  const offWholeTurn = Math.abs(angle - TURN * Math.round(angle / TURN));
  const guideSize = Math.sqrt(x * x + y * y + z * z);
  if (offWholeTurn < AXIS_IS_NOISE && guideSize > Math.PI) {
    angle = angle < Math.PI ? (axisX * x + axisY * y + axisZ * z) / guideSize : 0;
    [axisX, axisY, axisZ, size] = [x, y, z, guideSize];
  }
  if (size === 0) return;
  const along = (axisX * x + axisY * y + axisZ * z) / size;
  const scale = (angle + TURN * Math.round((along - angle) / TURN)) / size;
  features[at] = axisX * scale;
  features[at + 1] = axisY * scale;
  features[at + 2] = axisZ * scale;
}
