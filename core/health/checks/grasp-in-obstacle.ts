import { positionOf } from '../../linalg/vector3.ts';
import type { Check } from '../check.ts';
import { PlacedObstacle } from '../obstacles/placed-obstacle.ts';
import { describePlace, type Finding } from '../problem.ts';

/** No obstacle stops a grasp. Its whole way is followed, since it can pass a thin one between frames. */
export const graspInObstacle: Check = ({ cloth }) => {
  const obstacles = PlacedObstacle.allOf(cloth);
  const found = new Map<number, Finding>();
  return {
    see({ frame, positions, previous, held }) {
      held.forEach((vertices, grasp) => {
        for (const obstacle of obstacles) {
          if (found.has(grasp)) return;
          const vertex = vertices.find((vertex) =>
            obstacle.probe.blocks(
              obstacle.toLocal(positionOf(previous, vertex), frame - 1),
              obstacle.toLocal(positionOf(positions, vertex), frame),
            ),
          );
          if (vertex === undefined) continue;
          const place = positionOf(positions, vertex);
          const message = `goes into ${obstacle.name} at ${describePlace(place)}, and takes the cloth with it. Keep its path outside.`;
          found.set(grasp, { kind: 'grasp-in-obstacle', frame, place, grasp, message });
        }
      });
    },
    findings: () => [...found.values()],
  };
};
