import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import { useProject } from '../project/project-store.ts';

export type StepId = 'cloth' | 'motion' | 'train' | 'inspect' | 'export';

/** A part of the scene, by its place in its list. */
export type Part = { kind: 'cloth' } | { kind: 'grasp' | 'obstacle'; index: number };

/** The step that the user is on, and what they have selected. A choice that has gone falls back. */
export const useSelection = defineStore('selection', () => {
  const project = useProject();
  const step = ref<StepId>('cloth');
  const chosenPart = ref<Part>({ kind: 'cloth' });
  const chosenSequence = ref(0);
  const chosenRun = ref<string>();

  const part = computed((): Part => {
    const chosen = chosenPart.value;
    if (chosen.kind === 'cloth') return chosen;
    const list = chosen.kind === 'grasp' ? project.scene.grasps : project.scene.obstacles;
    return chosen.index < list.length ? chosen : { kind: 'cloth' };
  });
  const graspIndex = computed(() => (part.value.kind === 'grasp' ? part.value.index : undefined));
  const sequenceIndex = computed(() =>
    Math.min(chosenSequence.value, (project.state?.sequences.length ?? 0) - 1),
  );
  const sequence = computed(() => project.state?.scene.sequences.at(sequenceIndex.value));
  const sequenceState = computed(() => project.state?.sequences.at(sequenceIndex.value));
  const run = computed(() => {
    const runs = project.state?.runs ?? [];
    return runs.find(({ name }) => name === chosenRun.value) ?? runs.at(-1);
  });

  watch(
    () => project.state?.path,
    () => {
      step.value = 'cloth';
      chosenPart.value = { kind: 'cloth' };
      chosenSequence.value = 0;
      chosenRun.value = undefined;
    },
  );

  return {
    step,
    part,
    graspIndex,
    sequenceIndex,
    sequence,
    sequenceState,
    run,
    selectPart: (next: Part) => void (chosenPart.value = next),
    selectSequence: (index: number) => void (chosenSequence.value = index),
    selectRun: (name: string) => void (chosenRun.value = name),
  };
});
