import { defineStore } from 'pinia';
import { computed, shallowRef } from 'vue';
import type { Scene } from '../../core/scene/schema.ts';
import { useProject } from './project-store.ts';
import type { SceneEdit } from './scene-edit.ts';

/** The scene as a drag under way would leave it. Only the drag's end is saved, as one edit. */
export const useDraft = defineStore('draft', () => {
  const project = useProject();
  const drafted = shallowRef<Scene>();

  /** Without an edit, goes back to the saved scene. */
  function preview(edit?: SceneEdit): void {
    drafted.value = edit?.apply(project.scene);
  }

  async function commit(edit: SceneEdit): Promise<boolean> {
    preview(edit);
    const shown = drafted.value;
    const isSaved = await project.edit(edit);
    // Another drag may have begun meanwhile.
    if (drafted.value === shown) preview();
    return isSaved;
  }

  return { scene: computed(() => drafted.value ?? project.scene), preview, commit };
});
