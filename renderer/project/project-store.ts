import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import type { Grasp } from '../../core/scene/cloth.ts';
import { graspOn, graspVertices } from '../../core/scene/grasps/resolve.ts';
import type { Scene } from '../../core/scene/schema.ts';
import { decodeMesh } from '../../core/service/api/binary.ts';
import type { ProjectState } from '../../core/service/api/types.ts';
import { useNotices } from '../shell/notices-store.ts';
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

  let queue: Promise<unknown> = Promise.resolve();
  /** The edit that the next one may go on from, with the scene that it left. */
  let last: { run?: string; scene: Scene } | undefined;

  function adopt(next: ProjectState | null): void {
    const previous = state.value;
    if (next?.path !== previous?.path) notices.messages.clear();
    // Keeping an unchanged scene's identity spares all that is computed from it.
    const keepsScene = next && previous && isSameScene(next.scene, previous.scene);
    state.value = keepsScene ? { ...next, scene: previous.scene } : next;
    if (state.value) lastOpen.value = state.value;
  }

  /** If the edit's event came first, later events may have too, and the reply is stale. */
  function adoptReply(reply: ProjectState | null): void {
    if (!isSameScene(reply?.scene, state.value?.scene)) adopt(reply);
  }

  /** Changes wait their turn, so that each starts from what the last one saved. A refusal is shown. */
  function change(request: () => Promise<ProjectState> | undefined): Promise<boolean> {
    const turn = queue.then(() =>
      notices.attempt(async () => {
        isSaving.value = true;
        try {
          const reply = await request();
          if (reply) adoptReply(reply);
        } finally {
          isSaving.value = false;
        }
      }),
    );
    queue = turn;
    return turn;
  }

  function edit({ label, run, apply }: SceneEdit): Promise<boolean> {
    return change(() => {
      const next = apply(scene.value);
      if (isSameScene(next, scene.value)) return undefined;
      const amends = run !== undefined && run === last?.run && isSameScene(last.scene, scene.value);
      return service.post('replaceScene', { scene: next, label, amends }).then((reply) => {
        last = { run, scene: reply.scene };
        return reply;
      });
    });
  }

  /** Undo and redo that are pressed more often than there are steps stop at the end. */
  const replay = (way: 'undo' | 'redo') => (): Promise<boolean> =>
    change(() => (current.value[`${way}Label`] ? service.post(way, {}) : undefined));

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
    /** Saves an undoable edit. A refusal is shown to the user, and gives false. */
    edit,
    /** The same, for an edit that the service makes itself. */
    change,
    undo: replay('undo'),
    redo: replay('redo'),
    restore: (id: number) => change(() => service.post('restoreScene', { id })),
    /** Resolves once all that was queued has been saved or refused. */
    settled: () => queue,
  };
});
