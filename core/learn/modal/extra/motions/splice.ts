// Joins two motions where they are alike, as in Kovar et al., "Motion Graphs" (2002).
import type { Random } from '../../../../linalg/random.ts';
import type { GraspTrack } from '../../../../scene/grasps/grasp-poses.ts';
import { smoothstep } from '../../../../scene/motions/path.ts';
import { POSE_SIZE } from '../../../../scene/pose.ts';
import { gripAt, retimed } from './retiming.ts';

const FADE_SECONDS = 0.8;

function frames(first: number, count: number): number[] {
  return Array.from({ length: count }, (_, at) => first + at);
}

/**
 * `from` up to the frame `at`, and then a fade into `to` at the nearest of some random frames. A
 * fade is a convex combination, so it never draws two grasps further apart. Gives `from` if none
 * of those frames has its grip.
 */
export function spliced(
  from: GraspTrack,
  at: number,
  to: GraspTrack,
  { frameRate, candidates }: { frameRate: number; candidates: number },
  random: Random,
): GraspTrack {
  const fade = Math.ceil(FADE_SECONDS * frameRate);
  const ends = (track: GraspTrack, frame: number): Float64Array =>
    retimed(track, [frame, frame + fade / 2]).poses;
  const leaving = ends(from, at);
  const joins = Array.from({ length: candidates }, () => random.integer(to.frameCount))
    .filter((frame) => gripAt(to, frame) === gripAt(from, at))
    .map((frame) => ({
      frame,
      distance: Math.hypot(...ends(to, frame).map((part, index) => part - leaving[index])),
    }));
  if (joins.length === 0) return from;
  const { frame: join } = joins.reduce((best, one) => (one.distance < best.distance ? one : best));
  const frameCount = at + Math.max(to.frameCount - join, fade);
  const [before, after] = [
    retimed(from, frames(0, frameCount)),
    retimed(to, frames(join - at, frameCount)),
  ];
  const { graspCount } = from;
  const poses = before.poses.map((part, index) => {
    const frame = Math.floor(index / (graspCount * POSE_SIZE));
    return part + smoothstep(Math.max(frame - at, 0) / fade) * (after.poses[index] - part);
  });
  if (!before.closed && !after.closed) return { frameCount, graspCount, poses };
  const closed = Uint8Array.from(
    { length: frameCount * graspCount },
    (_, index) => (index < at * graspCount ? before : after).closed?.[index] ?? 1,
  );
  return { frameCount, graspCount, poses, closed };
}
