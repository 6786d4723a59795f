// How far a simulated cloth is from what was seen of the real one.
import type { ClothSimulator } from '../physics/simulator.ts';
import { type GraspTrack, posesAt } from '../scene/grasps/grasp-poses.ts';
import { closedAt } from '../scene/grasps/grips.ts';
import type { Observations } from '../scene/observations/observations.ts';
import type { Obstacle } from '../scene/obstacles/obstacle.ts';
import type { Start } from '../scene/starts/start.ts';

/** The worst share of sightings, which the reported error leaves out as outliers. */
const TRIMMED = 0.05;

export interface ObservedMotion {
  readonly track: GraspTrack;
  readonly observations: Observations;
  /** Frame 0, where that is a frame of another sequence. */
  readonly start?: Start;
  /** Each marker's path counts from where its vertex is in frame 0. */
  readonly isRelative?: boolean;
  /** Where they are not the cloth's own. */
  readonly obstacles?: readonly Obstacle[];
}

/** One marker, seen at one time within the sequence. */
export interface Sighting {
  /** It may lie between two frames. */
  readonly frame: number;
  readonly vertex: number;
  readonly point: Float64Array;
}

export function sightingsOf(
  { track, observations }: ObservedMotion,
  frameRate: number,
): Sighting[] {
  const { times, vertices, points } = observations;
  return Array.from(times).flatMap((time, row) => {
    const frame = time * frameRate;
    if (frame <= 0 || frame > track.frameCount - 1) return [];
    return vertices.flatMap((vertex, marker) => {
      const at = 3 * (row * vertices.length + marker);
      return Number.isNaN(points[at]) ? [] : { frame, vertex, point: points.subarray(at, at + 3) };
    });
  });
}

/** [sighting, 3]: the simulated position less the seen one. */
export function markerErrors(
  simulator: ClothSimulator,
  track: GraspTrack,
  sightings: readonly Sighting[],
  start?: Start,
): Float64Array {
  const { positions } = simulator;
  const errors = new Float64Array(3 * sightings.length);
  const before = new Float64Array(positions.length);
  simulator.reset(start);
  sightings.forEach(({ frame, vertex, point }, at) => {
    while (simulator.frame < frame) {
      before.set(positions);
      simulator.step(posesAt(track, simulator.frame + 1), closedAt(track, simulator.frame + 1));
    }
    for (let axis = 0, from = 3 * vertex; axis < 3; axis++, from++) {
      const back = (simulator.frame - frame) * (before[from] - positions[from]);
      errors[3 * at + axis] = positions[from] + back - point[axis];
    }
  });
  return errors;
}

/** In mm: the root mean square distance of the sightings, without the worst twentieth. */
export function trimmedError(errors: readonly Float64Array[]): number {
  const squares = Float64Array.from(
    errors.flatMap((part) =>
      Array.from(
        { length: part.length / 3 },
        (_, at) => part[3 * at] ** 2 + part[3 * at + 1] ** 2 + part[3 * at + 2] ** 2,
      ),
    ),
  ).sort();
  const kept = squares.subarray(0, Math.ceil((1 - TRIMMED) * squares.length));
  return 1000 * Math.sqrt(kept.reduce((sum, square) => sum + square, 0) / kept.length);
}
