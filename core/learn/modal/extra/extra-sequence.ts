import { InputError } from '../../../errors/input-error.ts';
import { meshEdges } from '../../../mesh/topology.ts';
import type { TriangleMesh } from '../../../mesh/triangle-mesh.ts';
import type { ClothSimulator } from '../../../physics/simulator.ts';
import { type GraspTrack, posesAt } from '../../../scene/grasps/grasp-poses.ts';
import { closedAt } from '../../../scene/grasps/grips.ts';
import type { Start } from '../../../scene/starts/start.ts';

export interface ExtraMotion {
  readonly track: GraspTrack;
  /** Absent for the rest shape. */
  readonly start?: Start;
  /** A frame with an edge longer than this multiple of its rest length ends the sequence. */
  readonly mostStretch: number;
  /** So does a vertex below this height: the cloth has fallen from what carried it. */
  readonly lowest: number;
  /** The sequence also ends once the solver has taken these. */
  readonly mostIterations: number;
}

export interface ExtraSequence {
  /** [frame, vertex, 3]: the sound frames, up to the first that is not. */
  readonly frames: Float32Array;
  /** The solver's, which measure the work in the same way on every machine. */
  readonly iterations: number;
}

/** Measures the longest edge of a shape over its rest length, and its lowest height. */
export function extremesOf(
  mesh: TriangleMesh,
): (shape: ArrayLike<number>) => { stretch: number; lowest: number } {
  const edges = meshEdges(mesh);
  const squaredLength = (shape: ArrayLike<number>, edge: number): number => {
    const [a, b] = [3 * edges[2 * edge], 3 * edges[2 * edge + 1]];
    return (
      (shape[a] - shape[b]) ** 2 +
      (shape[a + 1] - shape[b + 1]) ** 2 +
      (shape[a + 2] - shape[b + 2]) ** 2
    );
  };
  const rest = Float64Array.from({ length: edges.length / 2 }, (_, edge) =>
    squaredLength(mesh.positions, edge),
  );
  return (shape) => {
    let [most, lowest] = [0, Infinity];
    for (let edge = 0; edge < rest.length; edge++)
      most = Math.max(most, squaredLength(shape, edge) / rest[edge]);
    for (let at = 2; at < shape.length; at += 3) lowest = Math.min(lowest, shape[at]);
    return { stretch: Math.sqrt(most), lowest };
  };
}

/** Nobody has looked at an extra motion, so it may pull the cloth apart. No such frame is kept. */
export function simulateExtra(
  simulator: ClothSimulator,
  mesh: TriangleMesh,
  { track, start, mostStretch, lowest, mostIterations }: ExtraMotion,
): ExtraSequence {
  const { positions } = simulator;
  const measure = extremesOf(mesh);
  const frames = new Float32Array(track.frameCount * positions.length);
  let [count, iterations] = [1, 0];
  simulator.reset(start);
  frames.set(positions);
  try {
    for (; count < track.frameCount && iterations < mostIterations; count++) {
      const report = simulator.step(posesAt(track, count), closedAt(track, count));
      iterations += Math.max(report.iterations, 1);
      const extremes = measure(positions);
      if (!report.converged || extremes.stretch > mostStretch || extremes.lowest < lowest) break;
      frames.set(positions, count * positions.length);
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return { frames: frames.slice(0, count * positions.length), iterations };
}
