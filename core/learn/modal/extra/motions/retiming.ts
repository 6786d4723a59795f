// The same motion on another clock.
import type { Random } from '../../../../linalg/random.ts';
import type { GraspTrack } from '../../../../scene/grasps/grasp-poses.ts';
import { closedAt } from '../../../../scene/grasps/grips.ts';
import { wander } from '../../../../scene/motions/random.ts';
import { POSE_SIZE } from '../../../../scene/pose.ts';

/** The most that a varied pace differs from the given one, as the logarithm of their ratio. */
const MOST_PACE = { throughout: 0.15, locally: 0.3 };
const PACE_SECONDS = 3;

/**
 * Frame f of the result is the track at frame `times[f]`, which need not be whole. A Catmull–Rom
 * spline keeps the speed continuous. Quaternions are left for `withUnitTurns` to normalise.
 */
export function retimed(track: GraspTrack, times: readonly number[]): GraspTrack {
  const { graspCount, frameCount } = track;
  const size = graspCount * POSE_SIZE;
  const within = (frame: number): number => Math.min(Math.max(frame, 0), frameCount - 1);
  const poses = new Float64Array(times.length * size);
  const closed = track.closed && new Uint8Array(times.length * graspCount);
  times.map(within).forEach((time, frame) => {
    const whole = Math.floor(time);
    const t = time - whole;
    const [a, b, c, d] = [-1, 0, 1, 2].map((shift) => size * within(whole + shift));
    for (let at = 0; at < size; at++) {
      const from = track.poses[b + at];
      const [p, q, r] = [track.poses[a + at], track.poses[c + at], track.poses[d + at]];
      const [before, next, after] = [p - from, q - from, r - from];
      const bend = 2 * before + 4 * next - after + t * (after - before - 3 * next);
      poses[frame * size + at] = from + (t * (next - before + t * bend)) / 2;
    }
    closed?.set(closedAt(track, Math.round(time)) as Uint8Array, frame * graspCount);
  });
  return { frameCount: times.length, graspCount, poses, closed };
}

/** Plays the track for so many frames, at the rate that `speedAt` gives for each. */
export function played(
  track: GraspTrack,
  frames: number,
  speedAt: (frame: number) => number,
): GraspTrack {
  let time = 0;
  return retimed(
    track,
    Array.from({ length: frames }, (_, frame) => (frame > 0 ? (time += speedAt(frame)) : 0)),
  );
}

/** The whole track, a little faster or slower, and unevenly. */
export function atVariedPace(track: GraspTrack, frameRate: number, random: Random): GraspTrack {
  const overall = MOST_PACE.throughout * (2 * random.uniform() - 1);
  const unevenness = MOST_PACE.locally * random.uniform();
  const wobble = wander(random, PACE_SECONDS * frameRate);
  return played(track, Math.ceil(track.frameCount / Math.exp(overall)), (frame) =>
    Math.exp(overall + unevenness * wobble(frame)),
  );
}

export function gripAt(track: GraspTrack, frame: number): string {
  return Array.from(closedAt(track, frame) ?? Array<number>(track.graspCount).fill(1)).join('');
}

/** Frame 0, and each frame in which a grasp opens or closes. */
export function gripChanges(track: GraspTrack): number[] {
  const frames = [...Array(track.closed ? track.frameCount : 1).keys()];
  return frames.filter((at) => at === 0 || gripAt(track, at) !== gripAt(track, at - 1));
}

/**
 * The track, retimed so that its grasps open and close when the guide's do. Undefined if they do so
 * in another order.
 */
export function inStepWith(guide: GraspTrack, track: GraspTrack): GraspTrack | undefined {
  const [wanted, given] = [guide, track].map(gripChanges);
  const isSame = (frame: number, at: number): boolean =>
    gripAt(guide, frame) === gripAt(track, given[at]);
  if (wanted.length !== given.length || !wanted.every(isSame)) return undefined;
  const times = Array.from({ length: guide.frameCount }, (_, frame) => {
    const at = wanted.findLastIndex((change) => change <= frame);
    const isLast = at === wanted.length - 1;
    const speed = isLast ? 1 : (given[at + 1] - given[at]) / (wanted[at + 1] - wanted[at]);
    return given[at] + speed * (frame - wanted[at]);
  });
  return retimed(track, times);
}
