import { defineStore } from 'pinia';
import { computed } from 'vue';
import type { SceneWarning } from '../../core/scene/warnings.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';

export const useWarnings = defineStore('warnings', () => {
  const [project, selection] = [useProject(), useSelection()];

  function ofSequence(name: string | undefined): SceneWarning[] {
    return project.current.warnings.filter(({ sequence }) => sequence === name);
  }

  const ofCloth = computed(() => ofSequence(undefined));
  const ofSelected = computed(() =>
    selection.sequenceState ? ofSequence(selection.sequenceState.name) : [],
  );
  return { ofSequence, ofCloth, ofSelected };
});
