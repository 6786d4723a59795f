import { type Closed, Grips } from '../scene/grasps/grips.ts';
import { POSE_SIZE } from '../scene/pose.ts';
import type { Start } from '../scene/starts/start.ts';
import { ControlTracker } from './control-tracker.ts';
import type { FrameConditions } from './frame-decoder.ts';
import type { Model } from './model.ts';

/** What one rollout remembers of its grasps. */
export class RolloutGrasps {
  readonly tracker: ControlTracker;
  private readonly model: Model;
  private readonly closed: Uint8Array;
  /** Only for a model whose grasps can open. */
  private readonly hold?: { readonly grips: Grips; readonly targets: Float64Array };

  constructor(model: Model) {
    this.model = model;
    this.tracker = new ControlTracker(model);
    this.closed = new Uint8Array(model.grasps.length).fill(1);
    if (model.anchor !== undefined)
      this.hold = { grips: new Grips(model), targets: model.mesh.positions.slice() };
  }

  get conditions(): FrameConditions {
    return { frame: this.tracker.frame, closed: this.closed, targets: this.hold?.targets };
  }

  reset(start?: Start): void {
    this.tracker.reset(start?.poses, start?.closed);
    this.closed.fill(1);
    if (start?.closed) this.closed.set(start.closed);
    if (start?.poses) this.hold?.grips.start(start.poses);
    else this.hold?.grips.reset();
    this.hold?.targets.set(start?.shape ?? this.model.mesh.positions);
  }

  copyFrom({ tracker, closed, hold }: RolloutGrasps): void {
    this.tracker.copyFrom(tracker);
    this.closed.set(closed);
    if (hold === undefined) return;
    this.hold?.grips.copyFrom(hold.grips);
    this.hold?.targets.set(hold.targets);
  }

  /** `latestShape` is asked for only when a grasp closes, and must take its vertices from there. */
  advance(
    poses: ArrayLike<number>,
    first: number,
    closed: Closed,
    latestShape: () => ArrayLike<number>,
  ): void {
    if (this.hold) {
      const { grips, targets } = this.hold;
      const next = this.closed.map((_, at) => (closed === undefined || closed[at] ? 1 : 0));
      const closes = next.some((isClosed, at) => isClosed > this.closed[at]);
      const rolloutPoses = Float64Array.from(
        { length: POSE_SIZE * next.length },
        (_, at) => poses[first + at],
      );
      grips.hold(rolloutPoses, next, closes ? latestShape() : targets, targets);
      this.closed.set(next);
    }
    this.tracker.advance(poses, closed, first);
  }
}
