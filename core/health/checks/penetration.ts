import type { Vector3 } from '../../linalg/vector3.ts';
import type { Check } from '../check.ts';
import { PlacedObstacle } from '../obstacles/placed-obstacle.ts';
import { describeFrames, describePlace } from '../problem.ts';

/** Any part of a triangle that is in an obstacle, or that crosses an open one. */
export const penetration: Check = ({ cloth }) => {
  const local = new Float64Array(cloth.mesh.positions.length);
  const watches = PlacedObstacle.allOf(cloth).map((obstacle) => ({
    obstacle,
    search: obstacle.probe.searchOn(cloth.mesh),
    first: undefined as { frame: number; place: Vector3 } | undefined,
    frames: 0,
  }));
  return {
    see({ frame, positions }) {
      for (const watch of watches) {
        const point = watch.search(watch.obstacle.allToLocal(positions, frame, local));
        if (!point) continue;
        watch.first ??= { frame, place: watch.obstacle.toWorld(point, frame) };
        watch.frames++;
      }
    },
    findings: () =>
      watches.flatMap(({ obstacle, first, frames }) => {
        if (!first) return [];
        const remedy =
          first.frame === 0
            ? 'It starts there, so move the cloth or the obstacle.'
            : 'Keep the grasps from pulling it in, or use a finer mesh or a greater thickness.';
        const message =
          `The cloth cuts into ${obstacle.name} in ${describeFrames(frames)}, ` +
          `first at ${describePlace(first.place)}. ${remedy}`;
        return { kind: 'penetration', ...first, message };
      }),
  };
};
