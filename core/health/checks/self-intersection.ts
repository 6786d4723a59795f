import { BoxTree } from '../../mesh/box-tree.ts';
import { selfIntersections } from '../../mesh/self-intersections.ts';
import type { Check } from '../check.ts';
import { describePlace, type Finding } from '../problem.ts';

/** Without self-collision a frame is so quick to simulate that looking at each would cost as much. */
const SECONDS_BETWEEN_GLANCES = 0.25;

function explain(where: string, isAtStart: boolean, selfCollision: boolean): string {
  if (!selfCollision)
    return `The cloth passes through itself at ${where}, since self-collision is off.`;
  return isAtStart
    ? `The cloth passes through itself from the start, at ${where}, and stays caught there. Mend the mesh or the sequence that it starts from, or turn self-collision off.`
    : `The cloth passes through itself at ${where}. Slow the motion, or keep the grasps from forcing it through.`;
}

/** The first crossing. It is only a note where the scene has not asked for self-collision. */
export const selfIntersection: Check = ({ cloth, track }) => {
  const { mesh, frameRate, selfCollision = false } = cloth;
  const tree = new BoxTree(mesh);
  const stride = selfCollision ? 1 : Math.ceil(SECONDS_BETWEEN_GLANCES * frameRate);
  const found: Finding[] = [];
  return {
    see({ frame, positions }) {
      if (found.length > 0 || (frame % stride !== 0 && frame < track.frameCount - 1)) return;
      tree.refit(positions);
      for (const place of selfIntersections(tree, 1)) {
        const message = explain(describePlace(place), frame === 0, selfCollision);
        found.push({ kind: 'self-intersection', frame, place, message, isNote: !selfCollision });
      }
    },
    findings: () => found,
  };
};
