import { boxAround, boxCenter } from '../../linalg/box.ts';
import type { Check } from '../check.ts';
import { describeFrames, type Finding } from '../problem.ts';

export const unconverged: Check = ({ cloth }) => {
  let first: Pick<Finding, 'frame' | 'place'> | undefined;
  let frames = 0;
  return {
    see({ frame, positions, residual }) {
      if (residual <= cloth.tolerance) return;
      first ??= { frame, place: boxCenter(boxAround(positions)) };
      frames++;
    },
    findings() {
      const message = `${describeFrames(frames)} missed the force tolerance. Slow the motion, or keep the grasps from pulling apart.`;
      return first ? [{ kind: 'unconverged', ...first, message }] : [];
    },
  };
};
