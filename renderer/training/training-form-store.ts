import { defineStore } from 'pinia';
import { computed, ref } from 'vue';
import {
  isAdjustable,
  type PresetName,
  PRESETS,
  type SettingKey,
} from '../../core/learn/settings.ts';
import { useJobs } from '../jobs/jobs-store.ts';
import { unusedName } from '../project/names.ts';
import { useProject } from '../project/project-store.ts';

/** The run that the Train button will start. */
export const useTrainingForm = defineStore('training-form', () => {
  const [project, jobs] = [useProject(), useJobs()];
  const typedName = ref<string>();
  const preset = ref<PresetName>('auto');
  const changes = ref<Record<string, string | number>>({});

  const takenNames = computed(() => [
    ...project.current.runs,
    ...jobs.active.flatMap(({ request }) => (request.kind === 'train' ? [request] : [])),
  ]);
  const name = computed(() => typedName.value ?? unusedName('model', takenNames.value));
  const uses = (key: SettingKey): boolean =>
    isAdjustable(key, PRESETS[preset.value].settings.method);
  /** The others wait for a preset that uses them. */
  const usedChanges = computed(() =>
    Object.fromEntries(Object.entries(changes.value).filter(([key]) => uses(key as SettingKey))),
  );
  const settings = computed(() => ({ ...PRESETS[preset.value].settings, ...usedChanges.value }));

  return { typedName, name, takenNames, preset, changes, usedChanges, settings, uses };
});
