import { useProject } from '../project/project-store.ts';
import { followDrag } from '../ui/pointer-drag.ts';
import { pickVertex } from '../viewport/pick-vertex.ts';
import { useViewport } from '../viewport/viewport-store.ts';

/** A handler for presses. A drag orbits, so only a click picks: a vertex of this shape, or none. */
export function useVertexClick(
  shape: () => Float32Array | Float64Array | undefined,
  onPick: (vertex: number | undefined) => void,
): (press: PointerEvent) => void {
  const [project, viewport] = [useProject(), useViewport()];
  return (press) =>
    followDrag(press, {
      end(_, moved) {
        const [positions, { mesh }] = [shape(), project];
        if (moved || !positions || !mesh) return;
        onPick(pickVertex(viewport.view, positions, mesh.triangles, viewport.pixelOf(press)));
      },
    });
}
