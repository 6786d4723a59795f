// Carries a sequence from the repaired mesh back to the mesh that the user's file holds.
import type { FileMesh } from '../formats/mesh-builder.ts';
import { type Clip, framesOf, type Surface } from '../formats/writers/clip.ts';

export function surfaceOf(
  { positions, triangles, uvs, polygons }: FileMesh,
  { scale, up }: Pick<Surface, 'scale' | 'up'>,
): Surface {
  const faces = polygons ?? {
    sizes: new Uint32Array(triangles.length / 3).fill(3),
    corners: triangles,
    uvs,
  };
  return { positions, faceSizes: faces.sizes, corners: faces.corners, uvs: faces.uvs, scale, up };
}

/**
 * The clip on `surface`, in its units and axes. `meshVertex` says which of the clip's vertices each
 * of the surface's follows. One that follows none stays where it is.
 */
export function onFileMesh(clip: Clip, surface: Surface, meshVertex: Int32Array): Clip {
  const copies = Map.groupBy(meshVertex.keys(), (vertex) => meshVertex[vertex]);
  const { scale, up } = surface;
  return {
    ...clip,
    surface,
    // It belongs to the repaired mesh's triangles.
    warp: undefined,
    vertexCount: meshVertex.length,
    grasps: clip.grasps.map(({ name, vertices }) => ({
      name,
      vertices: vertices.flatMap((vertex) => copies.get(vertex) ?? []),
    })),
    holds: clip.holds?.map(({ frame, vertices }) => ({
      frame,
      vertices: vertices.map((held) => held.flatMap((vertex) => copies.get(vertex) ?? [])),
    })),
    *blocks() {
      for (const world of framesOf(clip)) {
        const frame = Float32Array.from(surface.positions);
        meshVertex.forEach((from, vertex) => {
          if (from < 0) return;
          const [x, y, z] = [world[3 * from], world[3 * from + 1], world[3 * from + 2]];
          frame[3 * vertex] = x / scale;
          frame[3 * vertex + 1] = (up === 'z' ? y : z) / scale;
          frame[3 * vertex + 2] = (up === 'z' ? z : -y) / scale;
        });
        yield frame;
      }
    },
  };
}
