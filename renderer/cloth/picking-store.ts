import { defineStore } from 'pinia';
import { ref } from 'vue';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import { addGrasp, changeGrasp } from './cloth-edits.ts';

/** What picked vertices are for: a new grasp, or the selected one. */
export type PickMode = 'new' | 'add' | 'remove';

const BRUSH_PIXELS = { least: 6, usual: 24, most: 200 };

export const usePicking = defineStore('picking', () => {
  const [project, selection] = [useProject(), useSelection()];
  const tool = ref<'click' | 'box' | 'brush'>('click');
  const brushRadius = ref(BRUSH_PIXELS.usual);

  function scaleBrush(factor: number): void {
    const { least, most } = BRUSH_PIXELS;
    brushRadius.value = Math.max(least, Math.min(most, factor * brushRadius.value));
  }

  /** Takes vertices as the loaded mesh numbers them. Those of other grasps are left there. */
  async function hold(picked: readonly number[], mode: PickMode): Promise<void> {
    const { mesh, grasps } = project;
    if (!mesh) return;
    const held = new Set(grasps.flatMap(({ vertices }) => vertices));
    const free = picked.filter((vertex) => !held.has(vertex)).map((at) => mesh.sourceVertex[at]);
    const index = selection.graspIndex;

    if (index !== undefined && mode !== 'new') {
      // A grasp by position becomes a list of vertices.
      const { name, vertices: before = grasps[index].vertices.map((at) => mesh.sourceVertex[at]) } =
        project.scene.grasps[index];
      const dropped = new Set(picked);
      const vertices =
        mode === 'add'
          ? [...before, ...free]
          : before.filter((vertex) => !dropped.has(mesh.meshVertex[vertex]));
      if (vertices.length === 0) selection.selectPart({ kind: 'cloth' });
      await project.edit(changeGrasp(name, { vertices, position: undefined }));
    } else if (mode !== 'remove' && free.length > 0 && (await project.edit(addGrasp(free)))) {
      selection.selectPart({ kind: 'grasp', index: project.scene.grasps.length - 1 });
    }
  }

  return { tool, brushRadius, scaleBrush, hold };
});
