import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import type { Point } from '../../core/linalg/vector3.ts';
import { selfIntersections } from '../../core/mesh/self-intersections.ts';
import { useProject } from '../project/project-store.ts';
import { useViewport } from '../viewport/viewport-store.ts';

/** In place of a kind of repair: the pieces that no grasp holds. */
export const UNHELD = 'unheld';
/** Likewise: where the mesh passes through itself. */
export const INTERSECTING = 'intersecting';

/** The places on the cloth that the viewport rings. */
export const useMarkedPlaces = defineStore('marked-places', () => {
  const [project, viewport] = [useProject(), useViewport()];
  const shown = ref<string>();
  watch(
    () => project.state?.path,
    () => (shown.value = undefined),
  );

  const collidesWithItself = computed(() => project.state?.scene.selfCollision);
  const intersections = computed(() =>
    collidesWithItself.value && project.mesh ? selfIntersections(project.mesh) : [],
  );

  const places = computed((): readonly Point[] => {
    const { mesh, unheldPieces } = project.current;
    if (shown.value === INTERSECTING) return intersections.value;
    if (shown.value === UNHELD) return unheldPieces.map(({ place }) => place);
    return mesh.repairs.find(({ kind }) => kind === shown.value)?.places ?? [];
  });

  /** An unused vertex or a piece that was left out may lie far from the cloth. */
  function show(kind: string | undefined): void {
    shown.value = kind;
    const { min, max } = project.current.mesh.bounds;
    viewport.framePoints(kind === undefined ? [] : [min, max, ...places.value]);
  }

  return { shown, intersections, places, show };
});
