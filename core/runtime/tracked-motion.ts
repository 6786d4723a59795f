import { PLACEMENT_SIZE } from '../kernels/placement.ts';
import { type GraspTrack, type HeldCloth, posesAt } from '../scene/grasps/grasp-poses.ts';
import { closedAt } from '../scene/grasps/grips.ts';
import { ControlTracker } from './control-tracker.ts';

/** A `ControlTracker`'s arrays for every frame of a motion, one frame after another. */
export interface TrackedMotion {
  readonly boundaryConditions: Float32Array;
  readonly controls: Float32Array;
}

export function trackMotion(tracker: ControlTracker, track: GraspTrack): TrackedMotion {
  const boundaryConditions = new Float32Array(track.frameCount * tracker.boundaryCondition.length);
  const controls = new Float32Array(track.frameCount * tracker.controls.length);
  tracker.reset(posesAt(track, 0), closedAt(track, 0));
  for (let frame = 0; frame < track.frameCount; frame++) {
    if (frame > 0) tracker.advance(posesAt(track, frame), closedAt(track, frame));
    boundaryConditions.set(tracker.boundaryCondition, frame * tracker.boundaryCondition.length);
    controls.set(tracker.controls, frame * tracker.controls.length);
  }
  return { boundaryConditions, controls };
}

/** The boundary conditions of a frame that follows the grasps, be they closed or open. */
export function carriedBy({ mesh, grasps }: HeldCloth, track: GraspTrack): Float32Array {
  const tracker = new ControlTracker({
    mesh,
    grasps,
    obstacles: [],
    frame: 'grasps',
    features: 'positions',
  });
  return trackMotion(tracker, track).boundaryConditions;
}

/** Takes `frameCount` frames of world positions into the frames that their boundary conditions describe. */
export function toGraspFrame(
  frames: Float32Array | Float64Array,
  boundaryConditions: Float32Array,
  frameCount: number,
): Float32Array {
  const local = new Float32Array(frames.length);
  const frameSize = frames.length / frameCount;
  for (let frame = 0; frame < frameCount; frame++) {
    const start = (frame * boundaryConditions.length) / frameCount;
    const [cosine, sine, ...origin] = boundaryConditions.subarray(start, start + PLACEMENT_SIZE);
    for (let at = frame * frameSize; at < (frame + 1) * frameSize; at += 3) {
      const x = frames[at] - origin[0];
      const y = frames[at + 1] - origin[1];
      local[at] = cosine * x + sine * y;
      local[at + 1] = cosine * y - sine * x;
      local[at + 2] = frames[at + 2] - origin[2];
    }
  }
  return local;
}
