import { withSignOf } from '../../../../linalg/quaternion.ts';
import type { Random } from '../../../../linalg/random.ts';
import { boundingBox } from '../../../../mesh/measure.ts';
import type { Cloth } from '../../../../scene/cloth.ts';
import type { GraspTrack } from '../../../../scene/grasps/grasp-poses.ts';
import { POSE_SIZE } from '../../../../scene/pose.ts';
import { blendOf } from './blend.ts';
import { drifted } from './drift.ts';
import { releasedAt, withLateStart, withPause, withReleaseOffCue } from './interruptions.ts';
import { atVariedPace, inStepWith, played } from './retiming.ts';
import { spliced } from './splice.ts';

/** Each kind's share of the extra motions, before the model's errors are known. */
export const MOTION_SHARES = { variation: 4, splice: 2, pause: 1.5, still: 1, release: 1.5 };
export type MotionKind = keyof typeof MOTION_SHARES;

const MOST_SECONDS = 12;
const MOST_BLENDED = 8;
const SPLICE_SECONDS = [1, 3];
/** The more frames a join is chosen among, the smoother it is, and the less varied. */
const JOIN_CANDIDATES = { splice: 16, excerpt: 2 };
const DRIFT = { shareOfSize: 0.05, seconds: 3 };
const LEFT_ALONE_SECONDS = 4;
const TREMOR = { amplitude: 0.002, seconds: 0.5 };

/** Each quaternion has unit length, and the sign that is nearer to the one before. */
function withUnitTurns(track: GraspTrack): GraspTrack {
  const poses = track.poses.slice();
  const size = track.graspCount * POSE_SIZE;
  for (let at = 3; at < poses.length; at += POSE_SIZE) {
    const before = at < size ? [0, 0, 0, 1] : [...poses.subarray(at - size, at - size + 4)];
    const turn = withSignOf(before, [...poses.subarray(at, at + 4)]);
    const length = Math.hypot(...turn);
    poses.set(length > 0 ? turn.map((part) => part / length) : before, at);
  }
  return { ...track, poses };
}

/** Makes new motions that are like the given ones. Each begins as the one that it is made from. */
export class MotionMaker {
  /** Those that suit these motions. */
  readonly kinds: MotionKind[];
  /** About the length of a motion. */
  readonly usualFrames: number;
  private readonly sources: GraspTrack[];
  private readonly frameRate: number;
  private readonly mostFrames: number;
  private readonly clothSize: number;
  private readonly hasObstacles: boolean;
  private readonly letsGo: boolean;

  constructor(cloth: Cloth, sources: readonly GraspTrack[]) {
    this.sources = sources.map(withUnitTurns);
    this.frameRate = cloth.frameRate;
    this.mostFrames = Math.ceil(MOST_SECONDS * cloth.frameRate);
    const lengths = sources.map(({ frameCount }) => Math.min(frameCount, this.mostFrames));
    this.usualFrames = lengths.reduce((sum, length) => sum + length, 0) / lengths.length;
    this.clothSize = Math.max(...boundingBox(cloth.mesh.positions).size);
    this.hasObstacles = cloth.obstacles.length > 0;
    // With nothing to land on, released cloth only falls out of sight.
    this.letsGo = this.hasObstacles && sources.some(({ closed }) => closed?.includes(0));
    this.kinds = (Object.keys(MOTION_SHARES) as MotionKind[]).filter(
      (kind) => kind !== 'release' || this.letsGo,
    );
  }

  make(kind: MotionKind, source: number, random: Random): GraspTrack {
    return withUnitTurns(this.shortened(this[kind](this.varied(source, random), random)));
  }

  private variation(track: GraspTrack): GraspTrack {
    return track;
  }

  private splice(track: GraspTrack, random: Random): GraspTrack {
    const [least, most] = SPLICE_SECONDS.map((seconds) => Math.ceil(seconds * this.frameRate));
    const wanted = track.frameCount;
    for (let at = 1 + random.integer(Math.min(most, wanted)); at < wanted;) {
      const next = this.varied(random.integer(this.sources.length), random);
      const join = { frameRate: this.frameRate, candidates: JOIN_CANDIDATES.splice };
      track = spliced(track, Math.min(at, track.frameCount - 1), next, join, random);
      at += least + random.integer(most - least);
    }
    return played(track, wanted, () => 1);
  }

  private pause(track: GraspTrack, random: Random): GraspTrack {
    return withPause(track, this.frameRate, random);
  }

  /** Held or let go, the cloth is left alone at first, but for a tremor such as any robot has. */
  private still(track: GraspTrack, random: Random): GraspTrack {
    const { frameRate } = this;
    const waiting = withLateStart(track, frameRate, random);
    if (this.letsGo && random.uniform() < 0.5) {
      const frames = Math.ceil(LEFT_ALONE_SECONDS * frameRate);
      return played(releasedAt(waiting, 1, frameRate), frames, () => 1);
    }
    const amplitude = TREMOR.amplitude * random.uniform() ** 2;
    return this.drifted(waiting, amplitude, TREMOR.seconds, random);
  }

  private release(track: GraspTrack, random: Random): GraspTrack {
    return withReleaseOffCue(track, this.frameRate, random);
  }

  private varied(source: number, random: Random): GraspTrack {
    const first = this.excerpt(source, random);
    const others = this.sources
      .map((_, index) => ({ index, order: random.uniform() }))
      .filter(({ index }) => index !== source || this.isLong(index))
      .sort((a, b) => a.order - b.order)
      .slice(0, MOST_BLENDED - 1)
      .flatMap(({ index }) => inStepWith(first, this.excerpt(index, random)) ?? []);
    const blend = blendOf([first, ...others], this.hasObstacles, random);
    const amplitude = DRIFT.shareOfSize * this.clothSize * random.uniform() ** 2;
    const paced = atVariedPace(blend, this.frameRate, random);
    return this.drifted(paced, amplitude, DRIFT.seconds, random);
  }

  /** Of a long recording: its opening, and then a stretch from anywhere in it. */
  private excerpt(source: number, random: Random): GraspTrack {
    const track = this.sources[source];
    if (!this.isLong(source)) return track;
    const at = 1 + random.integer(Math.ceil(SPLICE_SECONDS[1] * this.frameRate));
    const join = { frameRate: this.frameRate, candidates: JOIN_CANDIDATES.excerpt };
    return this.shortened(spliced(track, at, track, join, random));
  }

  private isLong(source: number): boolean {
    return this.sources[source].frameCount > this.mostFrames;
  }

  private shortened(track: GraspTrack): GraspTrack {
    return track.frameCount > this.mostFrames ? played(track, this.mostFrames, () => 1) : track;
  }

  private drifted(
    track: GraspTrack,
    amplitude: number,
    seconds: number,
    random: Random,
  ): GraspTrack {
    const period = seconds * this.frameRate;
    return drifted(track, { amplitude, period, onlyRises: this.hasObstacles }, random);
  }
}
