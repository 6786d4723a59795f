import { defineStore } from 'pinia';
import { computed, ref, shallowReactive, shallowRef } from 'vue';
import type { Grasp } from '../../core/scene/cloth.ts';
import { graspOn, graspVertices } from '../../core/scene/grasps/resolve.ts';
import type { Scene } from '../../core/scene/schema.ts';
import { decodeMesh } from '../../core/service/api/binary.ts';
import type { ProjectState } from '../../core/service/api/types.ts';
import { useNotices } from '../shell/notices-store.ts';
import { EditHistory } from './edit-history.ts';
import { onServiceEvent } from './events.ts';
import type { SceneEdit } from './scene-edit.ts';
import { service } from './service.ts';
import { useLoaded } from './use-loaded.ts';

const isSameScene = (a?: Scene, b?: Scene): boolean => JSON.stringify(a) === JSON.stringify(b);

/** The open project as the service last told it. Its scene changes only through `edit`. */
export const useProject = defineStore('project', () => {
  const notices = useNotices();
  /** Undefined until the service has said whether a project is open. */
  const state = shallowRef<ProjectState | null>();
  /** Outlives its project, so that panels can still read it as they close. */
  const lastOpen = shallowRef<ProjectState>();
  const isSaving = ref(false);

  const current = computed(() => {
    if (!lastOpen.value) throw new Error('No project is open.');
    return lastOpen.value;
  });
  const scene = computed(() => current.value.scene);
  const mesh = useLoaded(
    () => state.value?.meshHash,
    async () => decodeMesh(await service.get('restMesh', {})),
  );
  /** The scene's grasps, with their vertices numbered as in `mesh`. */
  const grasps = computed((): Grasp[] => {
    if (!mesh.value) return [];
    const { positions, triangles, meshVertex } = mesh.value;
    return scene.value.grasps.map((spec) =>
      graspOn(spec, graspVertices(spec, positions, meshVertex), { positions, triangles }),
    );
  });

  const history = new EditHistory<Scene>({ read: () => scene.value, save }, () =>
    shallowReactive([]),
  );

  function adopt(next: ProjectState | null): void {
    const previous = state.value;
    if (next?.path !== previous?.path) history.clear();
    // Keeping an unchanged scene's identity spares all that is computed from it.
    const keepsScene = next && previous && isSameScene(next.scene, previous.scene);
    state.value = keepsScene ? { ...next, scene: previous.scene } : next;
    if (state.value) lastOpen.value = state.value;
  }

  /** If the edit's event came first, later events may have too, and the reply is stale. */
  function adoptReply(reply: ProjectState | null): void {
    if (!isSameScene(reply?.scene, state.value?.scene)) adopt(reply);
  }

  async function catchUp(): Promise<void> {
    adoptReply(await service.get('project', {}));
  }

  async function save(next: Scene): Promise<void> {
    isSaving.value = true;
    try {
      adoptReply(await service.post('replaceScene', { scene: next }));
    } finally {
      isSaving.value = false;
    }
  }

  onServiceEvent('project', ({ project }) => adopt(project));
  onServiceEvent('frames', ({ sequence, inputHash, framesDone }) => {
    if (!state.value) return;
    const { vertices: vertexCount } = state.value.mesh;
    const sequences = state.value.sequences.map((each) => {
      if (each.name !== sequence || each.inputHash !== inputHash) return each;
      const status = framesDone >= each.frames ? ('done' as const) : ('partial' as const);
      return { ...each, status, framesDone, vertexCount };
    });
    adopt({ ...state.value, sequences });
  });

  return {
    state,
    current,
    scene,
    mesh,
    grasps,
    isSaving,
    undoLabel: computed(() => history.undoLabel),
    redoLabel: computed(() => history.redoLabel),
    /** Saves an undoable edit. A refusal is shown to the user, and gives false. */
    edit: (edit: SceneEdit) => notices.attempt(() => history.perform(edit)),
    /** Makes an edit that a job has saved undoable. `revert` takes it out of the scene. */
    recordEdit: (label: string, revert: (scene: Scene) => Scene) =>
      notices.attempt(() => history.record(label, catchUp, revert)),
    undo: () => history.undo(),
    redo: () => history.redo(),
    settled: () => history.settled(),
  };
});
