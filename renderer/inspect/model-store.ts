import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import { LearnedCloth } from '../../core/runtime/index.ts';
import { firstTaking } from '../../core/scene/grasps/holds.ts';
import { describeOwnObstacles } from '../../core/scene/obstacles/unplayable.ts';
import { useSequence } from '../playback/sequence-store.ts';
import { useProject } from '../project/project-store.ts';
import { service } from '../project/service.ts';
import { useLoaded } from '../project/use-loaded.ts';
import { useSelection } from '../shell/selection-store.ts';
import { RolloutThread } from './rollout/rollout-thread.ts';

/** The selected run's model, loaded into the page, and its rollout on the selected sequence. */
export const useModel = defineStore('model', () => {
  const [project, selection, sequence] = [useProject(), useSelection(), useSequence()];

  /** Why the model cannot be loaded. */
  const loadObstacle = computed(() => {
    const { run } = selection;
    if (!run) return 'Train a model first.';
    if (!run.model) return 'This model has not finished training.';
    if (run.model.fitsCloth) return undefined;
    return 'This model learned another mesh, grasps or frame rate.';
  });
  const startObstacle = computed(() => {
    const [{ track }, start] = [sequence, selection.sequence?.start];
    if (track && firstTaking(project.grasps, { track, start }))
      return 'A model cannot follow a gripper that takes the nearest cloth.';
    return start && !sequence.ownStart
      ? `Simulate ${start.sequence}, where this starts.`
      : undefined;
  });
  /** Why it cannot follow the selected sequence. */
  const obstacle = computed(() => {
    if (loadObstacle.value !== undefined) return loadObstacle.value;
    if (!selection.sequence) return 'Add a sequence in Motion for the model to follow.';
    return (
      selection.sequenceState?.error ??
      startObstacle.value ??
      describeOwnObstacles([selection.sequence])
    );
  });

  const loaded = useLoaded(
    () => (selection.run?.model?.fitsCloth ? selection.run.model.inputHash : undefined),
    async () => {
      const file = await service.get('model', { run: selection.run?.name ?? '' });
      return { file, cloth: LearnedCloth.load(file) };
    },
  );
  const cloth = computed(() => loaded.value?.cloth);

  const thread = shallowRef<RolloutThread>();
  watch(
    loaded,
    (model) => {
      thread.value?.dispose();
      thread.value = model && new RolloutThread(model.file);
    },
    { flush: 'sync' },
  );

  const rollout = computed(() => {
    const [{ track, ownStart }, player] = [sequence, thread.value];
    if (!player || !track || track.graspCount !== cloth.value?.grasps.length) return undefined;
    if (startObstacle.value || selection.sequence?.obstacleMotions?.length) return undefined;
    const motion = { track, start: ownStart };
    return { towards: (frame: number, count: number) => player.towards(motion, frame, count) };
  });

  return { loadObstacle, obstacle, cloth, rollout };
});
