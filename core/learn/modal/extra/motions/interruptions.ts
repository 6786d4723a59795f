// What a robot does that a designed motion seldom shows: it waits, turns back, and lets go off cue.
import type { Random } from '../../../../linalg/random.ts';
import type { GraspTrack } from '../../../../scene/grasps/grasp-poses.ts';
import { smoothstep } from '../../../../scene/motions/path.ts';
import { gripAt, gripChanges, played } from './retiming.ts';

/** Seconds: the least and the most. */
const BRAKING = [0.2, 0.6];
const PAUSE = [0.2, 3];
const LATE = [0.1, 1];
/** How long the cloth is watched after the grasps have let go of it. */
const FALL_SECONDS = 1.5;

function between([least, most]: number[], frameRate: number, random: Random): number {
  return Math.ceil(frameRate * (least + (most - least) * random.uniform()));
}

/** Slows to `speed` about the frame `at`, keeps that for `duration` frames, and goes on. */
function slowed(
  track: GraspTrack,
  { at, duration, speed }: { at: number; duration: number; speed: number },
  braking: number,
): GraspTrack {
  const step = (frame: number): number => smoothstep(Math.max(frame / braking + 0.5, 0));
  const frames = track.frameCount + Math.round((1 - speed) * duration);
  return played(
    track,
    frames,
    (frame) => 1 + (speed - 1) * (step(frame - at) - step(frame - at - duration)),
  );
}

/** The grasps halt at some moment, or go back a little of the way that they came. */
export function withPause(track: GraspTrack, frameRate: number, random: Random): GraspTrack {
  const at = 1 + random.integer(track.frameCount - 1);
  const [braking, duration] = [BRAKING, PAUSE].map((range) => between(range, frameRate, random));
  if (random.uniform() > 0.25) return slowed(track, { at, duration, speed: 0 }, braking);
  // Going back past a change of grip would undo a release.
  const sinceChange = at - (gripChanges(track).findLast((change) => change < at) ?? 0);
  return slowed(track, { at, duration: Math.min(duration, sinceChange) / 2, speed: -1 }, braking);
}

/** The grasps stand still for a while before they start. */
export function withLateStart(track: GraspTrack, frameRate: number, random: Random): GraspTrack {
  const [braking, wait] = [BRAKING, PAUSE].map((range) => between(range, frameRate, random));
  return played(track, track.frameCount + wait + braking, (frame) =>
    smoothstep(Math.max(frame - wait, 0) / braking),
  );
}

/** The frames in which a grasp lets go. */
export function releasesOf(track: GraspTrack): number[] {
  return gripChanges(track).filter(
    (frame) =>
      frame > 0 &&
      [...gripAt(track, frame)].some((flag, at) => flag < gripAt(track, frame - 1)[at]),
  );
}

/** All the grasps, or one, let go at this frame and stay open. The track ends once the cloth has fallen. */
export function releasedAt(
  track: GraspTrack,
  frame: number,
  frameRate: number,
  only?: number,
): GraspTrack {
  const { graspCount } = track;
  const fallen = frame + Math.ceil(FALL_SECONDS * frameRate);
  const frames = only === undefined ? fallen : Math.max(fallen, track.frameCount);
  const whole = played(track, frames, () => 1);
  const closed = Uint8Array.from({ length: frames * graspCount }, (_, at) => {
    const hasLetGo = at >= frame * graspCount && (only ?? at % graspCount) === at % graspCount;
    return hasLetGo ? 0 : (whole.closed?.[at] ?? 1);
  });
  return { ...whole, closed };
}

/** A release comes early, at any moment before its own, or late, after the grasps have waited. */
export function withReleaseOffCue(
  track: GraspTrack,
  frameRate: number,
  random: Random,
): GraspTrack {
  const releases = releasesOf(track);
  const cue = releases[random.integer(releases.length)] ?? track.frameCount;
  if (releases.length > 0 && random.uniform() < 0.25) {
    const [braking, duration] = [BRAKING, LATE].map((range) => between(range, frameRate, random));
    return slowed(track, { at: cue - 2, duration, speed: 0 }, Math.min(braking, duration));
  }
  const only = random.uniform() < 0.25 ? random.integer(track.graspCount) : undefined;
  return releasedAt(track, Math.ceil(cue * Math.sqrt(random.uniform())), frameRate, only);
}
