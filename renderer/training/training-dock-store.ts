import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import type { LossName } from '../../core/learn/losses/registry.ts';
import { useProject } from '../project/project-store.ts';

const SERIES_COLORS = 7;

/** What the Train step's dock shows. */
export const useTrainingDock = defineStore('training-dock', () => {
  const project = useProject();
  const tab = ref<'error' | 'data' | 'losses' | 'runs'>('error');
  const logarithmic = ref(true);
  const [raw, smoothed] = [ref(false), ref(false)];
  const quantity = ref<LossName | 'error'>('error');
  /** Names of the runs that are left out of the chart. */
  const hidden = ref(new Set<string>());

  const runs = computed(() =>
    project.current.runs.map((run, at) => ({ run, color: `series-${(at % SERIES_COLORS) + 1}` })),
  );

  function toggle(name: string): void {
    if (!hidden.value.delete(name)) hidden.value.add(name);
  }

  watch(
    () => project.state?.path,
    () => hidden.value.clear(),
  );

  return { tab, logarithmic, raw, smoothed, quantity, hidden, runs, toggle };
});
