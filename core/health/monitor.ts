import { closedAt } from '../scene/grasps/grips.ts';
import { followHolds } from '../scene/grasps/holds.ts';
import type { CheckedSequence, Inspection } from './check.ts';
import type { Finding } from './problem.ts';
import { CHECKS } from './registry.ts';

/**
 * Runs every check on a sequence's frames as they come. It keeps only the latest frame.
 *
 * @example
 * const monitor = new HealthMonitor({ cloth, track, obeysMaterial: true });
 * for (const { positions, residuals } of chunks) monitor.see(positions, residuals);
 * const findings = monitor.findings();
 */
export class HealthMonitor {
  private readonly sequence: CheckedSequence;
  private readonly holdsAt: ReturnType<typeof followHolds>;
  private readonly inspections: readonly Inspection[];
  private readonly previous: Float64Array;
  private frame = 0;

  constructor(sequence: CheckedSequence) {
    this.sequence = sequence;
    this.holdsAt = followHolds(sequence.cloth, sequence);
    this.inspections = CHECKS.map((check) => check(sequence));
    this.previous = new Float64Array(sequence.cloth.mesh.positions.length);
  }

  /** Takes the next frames, [frame, vertex, 3], with the leftover force of each. */
  see(frames: Float64Array, residuals: Float64Array): void {
    const { previous } = this;
    residuals.forEach((residual, at) => {
      const frame = this.frame++;
      const positions = frames.subarray(at * previous.length, (at + 1) * previous.length);
      if (frame === 0) previous.set(positions);
      const held = this.holdsAt(frame, () => previous).vertices;
      const seen = { frame, positions, previous, residual, held, closing: this.closingAt(frame) };
      for (const inspection of this.inspections) inspection.see(seen);
      previous.set(positions);
    });
  }

  findings(): Finding[] {
    return this.inspections.flatMap((inspection) => inspection.findings());
  }

  private closingAt(frame: number): number[] {
    const { cloth, track, start } = this.sequence;
    const isOpen = (at: number, grasp: number): boolean =>
      at < 0 ? start !== undefined : closedAt(track, at)?.[grasp] === 0;
    return [...cloth.grasps.keys()].filter(
      (grasp) => isOpen(frame - 1, grasp) && !isOpen(frame, grasp),
    );
  }
}
