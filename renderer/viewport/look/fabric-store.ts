import { defineStore } from 'pinia';
import { computed } from 'vue';
import { TEXTURE_EXTENSIONS } from '../../../core/formats/mesh-textures.ts';
import { vertexCount } from '../../../core/mesh/triangle-mesh.ts';
import { decodeLayout } from '../../../core/service/api/binary.ts';
import { DisplayMesh, smoothingLevels } from '../../../core/view/display-mesh.ts';
import { useProject } from '../../project/project-store.ts';
import { service } from '../../project/service.ts';
import { useLoaded } from '../../project/use-loaded.ts';
import { hasExtension } from '../../ui/choose-files.ts';

/** Pixels along a side. Every graphics card takes this much. */
const IMAGE_SIDE = 2048;

/** Undefined for a file that the browser cannot decode. */
async function loadImage(index: number): Promise<ImageBitmap | undefined> {
  const file = new Blob([await service.get('textureImage', { index })]);
  const options = { resizeWidth: IMAGE_SIDE, resizeHeight: IMAGE_SIDE } as const;
  return createImageBitmap(file, { ...options, resizeQuality: 'medium' }).catch(() => undefined);
}

/** The fabric on the project's cloth, and the meshes that every picture of that cloth shares. */
export const useFabric = defineStore('fabric', () => {
  const project = useProject();
  const key = computed(() => {
    const { state } = project;
    const looks = state?.files.filter((name) => hasExtension({ name }, TEXTURE_EXTENSIONS));
    return state ? JSON.stringify([state.path, state.meshHash, looks]) : undefined;
  });
  const loaded = useLoaded(
    () => key.value,
    async () => {
      const [layout, list] = await Promise.all([
        service.get('fabricLayout', {}),
        service.get('textures', {}),
      ]);
      const images = await Promise.all(list.images.map((_, index) => loadImage(index)));
      return { layout: decodeLayout(layout), list, images };
    },
  );

  function displayMesh(isSmooth: boolean): DisplayMesh | undefined {
    const [{ mesh }, layout] = [project, loaded.value?.layout];
    if (!mesh || layout?.images.length !== mesh.triangles.length / 3) return undefined;
    return new DisplayMesh(mesh, layout, isSmooth ? smoothingLevels(vertexCount(mesh)) : 0);
  }

  return {
    exact: computed(() => displayMesh(false)),
    smooth: computed(() => displayMesh(true)),
    images: computed(() => loaded.value?.images ?? []),
    missing: computed(() => loaded.value?.list.missing ?? []),
    unreadable: computed(
      () => loaded.value?.list.images.filter((_, at) => !loaded.value?.images[at]) ?? [],
    ),
  };
});
