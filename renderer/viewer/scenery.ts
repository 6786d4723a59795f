import type { LearnedCloth } from '../../core/runtime/index.ts';
import { obstacleSurface, placedSurface } from '../../core/scene/obstacles/surface.ts';

export interface Scenery {
  readonly triangles: Uint32Array;
  /** As of the cloth's latest frame. */
  positions(): Float32Array;
}

/** The cloth and then its obstacles, as one mesh. */
export function sceneryOf(cloth: LearnedCloth, floorSize: number): Scenery {
  const surfaces = cloth.obstacles.map(({ shape }) => obstacleSurface(shape, floorSize));
  let size = 0;
  const starts: number[] = [];
  const triangles = [cloth.mesh, ...surfaces].flatMap((mesh) => {
    const start = size;
    starts.push(start);
    size += mesh.positions.length;
    return Array.from(mesh.triangles, (vertex) => start / 3 + vertex);
  });
  const all = new Float32Array(size);
  return {
    triangles: Uint32Array.from(triangles),
    positions() {
      all.set(cloth.positions);
      cloth.obstacles.forEach((obstacle, at) =>
        all.set(placedSurface(obstacle, surfaces[at], cloth.frame), starts[at + 1]),
      );
      return all;
    },
  };
}
