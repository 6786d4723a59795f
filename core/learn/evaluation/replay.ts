// The nearest-neighbour rival: the stored frames of the training sequence that is most like this one.
import { PLACEMENT_SIZE } from '../../kernels/placement.ts';
import type { Frames } from '../../metrics/rms.ts';
import { carriedBy, toGraspFrame } from '../../runtime/tracked-motion.ts';
import {
  type GraspTrack,
  type HeldCloth,
  HeldVertices,
  posesAt,
} from '../../scene/grasps/grasp-poses.ts';
import { closedAt } from '../../scene/grasps/grips.ts';
import { frameRows } from '../data/prepared-sequence.ts';
import type { ReferenceSequence } from '../training/run.ts';

/** m: a grasp that holds in one sequence and is open in the other counts as this far away. */
const OTHER_GRIP = 0.1;

/** The mean square distance between the grasps of two tracks. A shorter `other` stays at its end. */
function pathDistance(cloth: HeldCloth, track: GraspTrack, other: GraspTrack): number {
  const held = new HeldVertices(cloth);
  let sum = 0;
  for (let frame = 0; frame < track.frameCount; frame++) {
    const otherFrame = Math.min(frame, other.frameCount - 1);
    const [ours, theirs] = [posesAt(track, frame), posesAt(other, otherFrame)].map((poses) =>
      held.targets(poses),
    );
    let at = 0;
    cloth.grasps.forEach(({ vertices }, grasp) => {
      const holds = closedAt(track, frame)?.[grasp] ?? 1;
      const otherHolds = closedAt(other, otherFrame)?.[grasp] ?? 1;
      let squares = 0;
      for (const end = at + 3 * vertices.length; at < end; at++)
        squares += (ours[at] - theirs[at]) ** 2 / vertices.length;
      // Where an open grasp goes is nothing to the cloth.
      if (holds || otherHolds) sum += squares + (holds === otherHolds ? 0 : OTHER_GRIP ** 2);
    });
  }
  return sum / track.frameCount;
}

export function nearestSequence(
  cloth: HeldCloth,
  track: GraspTrack,
  candidates: readonly ReferenceSequence[],
): ReferenceSequence | undefined {
  const distances = candidates.map((candidate) => pathDistance(cloth, track, candidate.track));
  return candidates[distances.indexOf(Math.min(...distances))];
}

/**
 * Plays `frames`, which followed `source`, for as long as `track` lasts. Carried, each frame moves
 * and turns from the source's grasps to the track's, for as long as a grasp holds in both.
 */
export function* replayFrames(
  cloth: HeldCloth,
  track: GraspTrack,
  source: GraspTrack,
  frames: Float64Array,
  isCarried: boolean,
): Generator<Frames> {
  const [from, to] = isCarried ? [source, track].map((one) => carriedBy(cloth, one)) : [];
  const holds = (one: GraspTrack, frame: number): boolean =>
    Array.from(closedAt(one, frame) ?? [1]).includes(1);
  let lastHeld = 0;
  for (let frame = 0; frame < track.frameCount; frame++) {
    const inSource = (at: number): number => Math.min(at, source.frameCount - 1);
    const shape = frameRows(frames, source.frameCount, inSource(frame));
    if (holds(track, frame) && holds(source, inSource(frame))) lastHeld = frame;
    yield isCarried
      ? placed(
          toGraspFrame(shape, frameRows(from, source.frameCount, inSource(lastHeld)), 1),
          frameRows(to, track.frameCount, lastHeld),
        )
      : shape;
  }
}

/** Takes a shape out of the grasps' frame, in place. */
function placed(shape: Float32Array, boundaryCondition: Float32Array): Float32Array {
  const [cosine, sine, ...origin] = boundaryCondition.subarray(0, PLACEMENT_SIZE);
  for (let at = 0; at < shape.length; at += 3) {
    const [x, y] = [shape[at], shape[at + 1]];
    shape[at] = origin[0] + cosine * x - sine * y;
    shape[at + 1] = origin[1] + sine * x + cosine * y;
    shape[at + 2] += origin[2];
  }
  return shape;
}
