import { positionOf } from '../../linalg/vector3.ts';
import { posesAt } from '../../scene/grasps/grasp-poses.ts';
import { POSE_SIZE } from '../../scene/pose.ts';
import type { Check } from '../check.ts';
import { describePlace, type Finding } from '../problem.ts';

/** A gripper that takes the nearest cloth may find none. A real one would miss too, so it is a note. */
export const emptyGrasp: Check = ({ track }) => {
  const found = new Map<number, Finding>();
  return {
    see({ frame, held, closing }) {
      for (const grasp of closing) {
        if (held[grasp].length > 0 || found.has(grasp)) continue;
        const place = positionOf(posesAt(track, frame), grasp, POSE_SIZE);
        const message = `closes at ${describePlace(place)}, and finds no cloth of its own to take.`;
        found.set(grasp, { kind: 'empty-grasp', frame, place, grasp, message, isNote: true });
      }
    },
    findings: () => [...found.values()],
  };
};
