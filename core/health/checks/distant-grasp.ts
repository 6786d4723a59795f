import { centroid, length, positionOf, subtract } from '../../linalg/vector3.ts';
import { posesAt } from '../../scene/grasps/grasp-poses.ts';
import { closedAt } from '../../scene/grasps/grips.ts';
import { takesNearest } from '../../scene/grasps/takings.ts';
import { POSE_SIZE } from '../../scene/pose.ts';
import type { Check } from '../check.ts';
import { describePlace, type Finding } from '../problem.ts';

/** m: about what a gripper's fingers span. */
const REACH = 0.03;

/** A grasp that closes takes its own vertices wherever they are, which no real gripper can. */
export const distantGrasp: Check = ({ cloth, track }) => {
  const found = new Map<number, Finding>();
  return {
    see({ frame, previous, held }) {
      if (frame === 0) return;
      held.forEach((vertices, grasp) => {
        const closes = vertices.length > 0 && closedAt(track, frame - 1)?.[grasp] === 0;
        if (!closes || found.has(grasp) || takesNearest(cloth.grasps[grasp])) return;
        const place = centroid(vertices.map((vertex) => positionOf(previous, vertex)));
        const gap = length(
          subtract(positionOf(posesAt(track, frame - 1), grasp, POSE_SIZE), place),
        );
        if (gap <= REACH) return;
        const message =
          `closes ${gap.toFixed(2)} m from its vertices, which are at ${describePlace(place)}, and moves them from there. ` +
          'Close it where they are, or give it "takes": "nearest".';
        found.set(grasp, { kind: 'distant-grasp', frame, place, grasp, message });
      });
    },
    findings: () => [...found.values()],
  };
};
