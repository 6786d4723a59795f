import { defineStore } from 'pinia';
import { computed } from 'vue';
import { LearnedCloth } from '../../core/runtime/index.ts';
import { firstTaking } from '../../core/scene/grasps/holds.ts';
import { describeOwnObstacles } from '../../core/scene/obstacles/unplayable.ts';
import { useSequence } from '../playback/sequence-store.ts';
import { useProject } from '../project/project-store.ts';
import { service } from '../project/service.ts';
import { useLoaded } from '../project/use-loaded.ts';
import { useSelection } from '../shell/selection-store.ts';
import { Rollout } from './rollout.ts';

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

  const cloth = useLoaded(
    () => (selection.run?.model?.fitsCloth ? selection.run.model.inputHash : undefined),
    async () => {
      const bytes = await service.get('model', { run: selection.run?.name ?? '' });
      return LearnedCloth.load(new Uint8Array(bytes));
    },
  );

  const rollout = computed(() => {
    const { track } = sequence;
    const fits = track?.graspCount === cloth.value?.grasps.length;
    return cloth.value &&
      track &&
      fits &&
      !startObstacle.value &&
      !selection.sequence?.obstacleMotions?.length
      ? new Rollout(cloth.value, track, sequence.ownStart)
      : undefined;
  });

  return { loadObstacle, obstacle, cloth, rollout };
});
