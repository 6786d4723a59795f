import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import { addGrasp, changeGrasp } from './cloth-edits.ts';

/** What picked vertices do to those that are selected. */
export type PickMode = 'replace' | 'add' | 'remove';

const BRUSH_PIXELS = { least: 6, usual: 24, most: 200 };

/** The selected vertices, numbered as in the loaded mesh, and the edits that can be made with them. */
export const usePicking = defineStore('picking', () => {
  const [project, selection] = [useProject(), useSelection()];
  const tool = ref<'click' | 'box' | 'brush'>('click');
  const brushRadius = ref(BRUSH_PIXELS.usual);
  const vertices = shallowRef<readonly number[]>([]);
  watch([() => project.state?.path, () => project.state?.meshHash], () => pick([]), {
    flush: 'sync',
  });

  function scaleBrush(factor: number): void {
    const { least, most } = BRUSH_PIXELS;
    brushRadius.value = Math.max(least, Math.min(most, factor * brushRadius.value));
  }

  function pick(picked: readonly number[], mode: PickMode = 'replace'): void {
    const [before, changed] = [new Set(mode === 'replace' ? [] : vertices.value), new Set(picked)];
    const after = mode === 'remove' ? before.difference(changed) : before.union(changed);
    vertices.value = [...after].sort((a, b) => a - b);
  }

  /** Those that no grasp holds. */
  const free = computed(() => {
    const held = new Set(project.grasps.flatMap((grasp) => grasp.vertices));
    return vertices.value.filter((vertex) => !held.has(vertex));
  });
  const grasp = computed(() => project.grasps.at(selection.graspIndex ?? Infinity));
  /** Those that the selected grasp holds. */
  const own = computed(() => [
    ...new Set(vertices.value).intersection(new Set(grasp.value?.vertices)),
  ]);

  const inSource = (some: readonly number[]): number[] =>
    some.map((at) => project.mesh?.sourceVertex[at] ?? at);

  async function addAsGrasp(): Promise<void> {
    if (!(await project.edit(addGrasp(inSource(free.value))))) return;
    pick([]);
    selection.selectPart({ kind: 'grasp', index: project.scene.grasps.length - 1 });
  }

  /** A grasp by position becomes a list of vertices. */
  async function changeSelectedGrasp(change: (held: number[]) => number[]): Promise<void> {
    if (!grasp.value) return;
    const { name } = grasp.value;
    const listed = project.scene.grasps.find((each) => each.name === name)?.vertices;
    const changed = change(listed ?? inSource(grasp.value.vertices));
    if (changed.length === 0) selection.selectPart({ kind: 'cloth' });
    if (await project.edit(changeGrasp(name, { vertices: changed, position: undefined }))) pick([]);
  }

  function takeFromGrasp(): Promise<void> {
    const dropped = new Set(own.value);
    return changeSelectedGrasp((held) =>
      held.filter((at) => !dropped.has(project.mesh?.meshVertex[at] ?? at)),
    );
  }

  return {
    ...{ tool, brushRadius, vertices, free, own, grasp },
    ...{ scaleBrush, pick, addAsGrasp, takeFromGrasp },
    addToGrasp: () => changeSelectedGrasp((held) => [...held, ...inSource(free.value)]),
  };
});
