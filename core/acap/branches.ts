import type { Graph } from '../linalg/graph.ts';

const TURN = 2 * Math.PI;
/**
 * At a whole turn the logarithm is singular: the slightest twist swings its axis right round.
 * Within this angle of one, the axis leans towards its guide's, and some of the twist is dropped.
 */
const NEAR_WHOLE_TURN = 0.5;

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

  /** Changes the principal logarithms in one frame of features, [vertex, 9], in place. */
  choose(features: Float32Array, previous?: Float32Array): void {
    if (previous === undefined) return this.propagate(features);
    const mended = features.slice();
    for (let at = 0; at < features.length; at += 9) {
      moveToBranchNear(features, at, previous[at], previous[at + 1], previous[at + 2]);
    }
    // A crumpled patch can tumble right over and stay a turn away from its neighbours for good.
    const tears = this.countTears(features);
    if (tears === 0) return;
    this.propagate(mended, previous);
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
  private propagate(features: Float32Array, previous?: Float32Array): void {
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
        if (count === 0 && previous) [x, y, z] = previous.subarray(9 * vertex);
        count ||= 1;
        moveToBranchNear(features, 9 * vertex, x / count, y / count, z / count);
        state[vertex] = SETTLED;
      }
    }
  }
}

/** Replaces the principal logarithm at `at` by the one nearest the guide (x, y, z). */
function moveToBranchNear(
  features: Float32Array,
  at: number,
  x: number,
  y: number,
  z: number,
): void {
  const guideSquared = x * x + y * y + z * z;
  const [logX, logY, logZ] = [features[at], features[at + 1], features[at + 2]];
  const squared = logX * logX + logY * logY + logZ * logZ;
  const overlap = logX * x + logY * y + logZ * z;
  const isNearWholeTurn = guideSquared > Math.PI ** 2 && squared < NEAR_WHOLE_TURN ** 2;
  const [ofLog, ofGuide] = isNearWholeTurn ? [overlap, NEAR_WHOLE_TURN ** 2 - squared] : [1, 0];
  const axisX = ofLog * logX + ofGuide * x;
  const axisY = ofLog * logY + ofGuide * y;
  const axisZ = ofLog * logZ + ofGuide * z;
  const size = Math.sqrt(axisX * axisX + axisY * axisY + axisZ * axisZ);
  if (size === 0) return;
  const angle = (axisX * logX + axisY * logY + axisZ * logZ) / size;
  const wanted = (axisX * x + axisY * y + axisZ * z) / size;
  const scale = (angle + TURN * Math.round((wanted - angle) / TURN)) / size;
  features[at] = axisX * scale;
  features[at + 1] = axisY * scale;
  features[at + 2] = axisZ * scale;
}
