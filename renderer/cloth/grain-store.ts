import { defineStore } from 'pinia';
import { computed, ref } from 'vue';
import { hasThreads, resolveMaterial } from '../../core/materials/specs.ts';
import { useProject } from '../project/project-store.ts';
import { service } from '../project/service.ts';
import { useLoaded } from '../project/use-loaded.ts';

/** Which way the warp runs. The service works it out, since only it has the file's UVs. */
export const useGrain = defineStore('grain', () => {
  const project = useProject();
  const isNeeded = computed(
    () => !!project.state && hasThreads(resolveMaterial(project.scene.material).model),
  );
  const loaded = useLoaded(
    () => {
      if (!isNeeded.value) return undefined;
      const { path, meshHash, scene } = project.current;
      return JSON.stringify([path, meshHash, scene.mesh, scene.material.grain]);
    },
    async () => new Float64Array(await service.get('warp', {})),
  );
  /** [triangle, 3]. Undefined while it loads, and for a material without threads. */
  const warp = computed(() =>
    isNeeded.value && loaded.value?.length === project.mesh?.triangles.length
      ? loaded.value
      : undefined,
  );
  return { isNeeded, warp, isShown: ref(false) };
});
