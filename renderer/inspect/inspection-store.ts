import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';

export type Mode = 'compare' | 'live' | 'pose' | 'plan' | 'map';

/** How the user has chosen to look at the model. */
export const useInspection = defineStore('inspection', () => {
  const [project, selection] = [useProject(), useSelection()];
  const mode = ref<Mode>('compare');
  const layout = ref<'beside' | 'over'>('beside');

  /** Other steps only compare, and so does this one until there is a model to hold. */
  const activeMode = computed(() =>
    selection.step === 'inspect' && selection.run?.model?.fitsCloth ? mode.value : 'compare',
  );

  /** Whether the viewport holds a reference as well as the learned cloth. */
  const showsPair = computed(() => activeMode.value === 'compare' || activeMode.value === 'map');

  watch(
    () => project.state?.path,
    () => (mode.value = 'compare'),
  );

  return { mode, activeMode, showsPair, layout };
});
