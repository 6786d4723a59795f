import type { ClothBatch, LearnedCloth } from '../../../core/runtime/index.ts';
import { type GraspTrack, posesAt } from '../../../core/scene/grasps/grasp-poses.ts';
import { closedAt } from '../../../core/scene/grasps/grips.ts';
import type { Start } from '../../../core/scene/starts/start.ts';

/** Milliseconds of stepping before a frame is shown, and the playhead is looked at again. */
const SLICE_MS = 30;
const FRAMES_PER_BOOKMARK = 120;
/** Enough for the leftover force, which needs a frame and the two before it. */
const KEPT_FRAMES = 3;

/**
 * A learned cloth's frames on one motion. It keeps the latent state every so often, and
 * works out vertices only for the frames that are asked for, so any frame is quick to reach.
 */
export class Rollout {
  private readonly cloth: LearnedCloth;
  private readonly track: GraspTrack;
  private readonly startShape: Float64Array;
  private readonly head: ClothBatch;
  private headFrame = 0;
  private readonly bookmarks: ClothBatch[] = [];
  /** Oldest first. */
  private readonly decoded = new Map<number, Float32Array>();

  constructor(cloth: LearnedCloth, track: GraspTrack, start?: Start) {
    this.cloth = cloth;
    this.track = track;
    this.head = cloth.batch(1);
    this.head.reset(start && !cloth.canLetGo ? { ...start, closed: undefined } : start);
    this.startShape = start?.shape ?? cloth.startShape;
    this.addBookmark();
  }

  /** The frame or, if one slice of work does not get near it, the furthest one so far. */
  towards(wanted: number): number {
    const target = Math.min(wanted, this.track.frameCount - 1);
    const deadline = performance.now() + SLICE_MS;
    while (target >= this.bookmarks.length * FRAMES_PER_BOOKMARK) {
      this.moveTo(this.bookmarks.length * FRAMES_PER_BOOKMARK);
      if (performance.now() > deadline) return this.headFrame;
    }
    return target;
  }

  positionsAt(frame: number): Float32Array {
    let positions = this.decoded.get(frame);
    if (!positions) {
      this.moveTo(frame);
      positions = new Float32Array(frame === 0 ? this.startShape : this.head.decode());
      this.decoded.set(frame, positions);
      const [oldest] = this.decoded.keys();
      if (this.decoded.size > KEPT_FRAMES) this.decoded.delete(oldest);
    }
    return positions;
  }

  private moveTo(frame: number): void {
    const nearest = Math.min(Math.floor(frame / FRAMES_PER_BOOKMARK), this.bookmarks.length - 1);
    if (this.headFrame > frame || this.headFrame < nearest * FRAMES_PER_BOOKMARK) {
      this.head.branchFrom(this.bookmarks[nearest]);
      this.headFrame = nearest * FRAMES_PER_BOOKMARK;
    }
    while (this.headFrame < frame) {
      this.headFrame++;
      const closed = this.cloth.canLetGo ? closedAt(this.track, this.headFrame) : undefined;
      this.head.advance(posesAt(this.track, this.headFrame), closed);
      if (this.headFrame === this.bookmarks.length * FRAMES_PER_BOOKMARK) this.addBookmark();
    }
  }

  private addBookmark(): void {
    const bookmark = this.cloth.batch(1);
    bookmark.branchFrom(this.head);
    this.bookmarks.push(bookmark);
  }
}
