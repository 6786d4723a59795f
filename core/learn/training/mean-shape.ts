import { carriedBy, toGraspFrame } from '../../runtime/tracked-motion.ts';
import type { Cloth } from '../../scene/cloth.ts';
import type { GraspTrack } from '../../scene/grasps/grasp-poses.ts';
import { firstTarget } from '../data/frame-set.ts';
import { frameRows } from '../data/prepared-sequence.ts';
import type { Span } from '../data/split.ts';

/** The mean of training frames, in the frame that follows the grasps. */
export class MeanShape {
  private readonly cloth: Cloth;
  private readonly sums: Float64Array;
  private count: number = 0;

  constructor(cloth: Cloth) {
    this.cloth = cloth;
    this.sums = new Float64Array(cloth.mesh.positions.length);
  }

  get value(): Float32Array {
    return Float32Array.from(this.sums, (sum) => sum / this.count);
  }

  /** Some spans of one sequence, whose frames these are. */
  add(track: GraspTrack, frames: Float32Array | Float64Array, spans: readonly Span[]): void {
    const boundaryConditions = carriedBy(this.cloth, track);
    for (const span of spans) {
      for (let frame = firstTarget(span); frame < span.end; frame++, this.count++) {
        const placement = frameRows(boundaryConditions, track.frameCount, frame);
        const shape = toGraspFrame(frameRows(frames, track.frameCount, frame), placement, 1);
        for (let at = 0; at < shape.length; at++) this.sums[at] += shape[at];
      }
    }
  }
}
