import {
  along,
  normalised,
  type Point,
  subtract,
  type Vector3,
} from '../../core/linalg/vector3.ts';
import { DEFAULT_THICKNESS } from '../../core/scene/cloth.ts';
import {
  nearestSurface,
  surfaceAlong,
  type SurfacePoint,
} from '../../core/scene/obstacles/nearest.ts';
import type { Pixel } from '../../core/view/orbit-view.ts';
import { usePlayback } from '../playback/playback-store.ts';
import { useProject } from '../project/project-store.ts';
import { useObstacles } from '../viewport/obstacles-store.ts';
import { useViewport } from '../viewport/viewport-store.ts';

/** Each gives the shift that lays a point on an obstacle, as it stands at the playhead. */
export interface Snapping {
  toNearest(from: Point): Vector3 | undefined;
  toPixel(from: Point, pixel: Pixel): Vector3 | undefined;
}

export function useSnapping(): Snapping {
  const [project, playback, obstacles, viewport] = [
    useProject(),
    usePlayback(),
    useObstacles(),
    useViewport(),
  ];
  /** The cloth rests its thickness away from a surface, and a grasp must not press it closer. */
  const shiftTo = (from: Point, surface?: SurfacePoint): Vector3 | undefined =>
    surface &&
    subtract(along(surface.at, surface.normal, project.scene.thickness ?? DEFAULT_THICKNESS), from);
  return {
    toNearest: (from) => shiftTo(from, nearestSurface(obstacles.ofSequence, playback.frame, from)),
    toPixel(from, pixel) {
      const { view } = viewport;
      const ray = normalised(view.rayThrough(pixel));
      return shiftTo(from, surfaceAlong(obstacles.ofSequence, playback.frame, view.eye, ray));
    },
  };
}
