import type { LearnedCloth } from '../../core/runtime/index.ts';
import { type GraspTrack, posesAt } from '../../core/scene/grasp-poses.ts';

/** Milliseconds of stepping before the page gets a turn. */
const SLICE_MS = 12;

/** A learned cloth's frames on one motion, computed from rest as far as they are asked for. */
export class Rollout {
  private readonly cloth: LearnedCloth;
  private readonly track: GraspTrack;
  private readonly frames: Float32Array[] = [];

  /** Takes the cloth over: an earlier rollout of the same cloth must not be asked again. */
  constructor(cloth: LearnedCloth, track: GraspTrack) {
    this.cloth = cloth;
    this.track = track;
    cloth.reset();
    this.frames.push(new Float32Array(cloth.positions));
  }

  /** The frame or, if one slice of work does not get that far, the latest one so far. */
  towards(wanted: number): { frame: number; positions: Float32Array } {
    const target = Math.min(wanted, this.track.frameCount - 1);
    const deadline = performance.now() + SLICE_MS;
    while (this.frames.length <= target) {
      // The step's result is a view that the next step overwrites.
      this.frames.push(new Float32Array(this.cloth.step(posesAt(this.track, this.frames.length))));
      if (performance.now() > deadline) break;
    }
    const frame = Math.min(target, this.frames.length - 1);
    return { frame, positions: this.frames[frame] };
  }
}
