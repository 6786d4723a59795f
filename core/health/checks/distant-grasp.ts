import { centroid, length, positionOf, subtract } from '../../linalg/vector3.ts';
import { posesAt } from '../../scene/grasps/grasp-poses.ts';
import { takesNearest } from '../../scene/grasps/takings.ts';
import { POSE_SIZE } from '../../scene/pose.ts';
import type { Check } from '../check.ts';
import { describePlace, type Finding } from '../problem.ts';

/** m: about what a gripper's fingers span. */
const REACH = 0.03;

/** A plain grasp that closes takes its own vertices wherever they are, which no real gripper can. */
export const distantGrasp: Check = ({ cloth, track }) => {
  const found = new Map<number, Finding>();
  return {
    see({ frame, previous, held, closing }) {
      for (const grasp of closing) {
        if (takesNearest(cloth.grasps[grasp]) || found.has(grasp)) continue;
        const place = centroid(held[grasp].map((vertex) => positionOf(previous, vertex)));
        const center = positionOf(posesAt(track, Math.max(frame - 1, 0)), grasp, POSE_SIZE);
        const gap = length(subtract(center, place));
        if (gap <= REACH) continue;
        const message =
          `closes ${gap.toFixed(2)} m from its vertices, which are at ${describePlace(place)}, and moves them from there. ` +
          'Close it where they are, or give it "takes": "nearest".';
        found.set(grasp, { kind: 'distant-grasp', frame, place, grasp, message });
      }
    },
    findings: () => [...found.values()],
  };
};
