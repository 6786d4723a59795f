import { defineStore } from 'pinia';
import { computed, ref } from 'vue';
import { type PresetName, PRESETS } from '../../core/learn/settings.ts';
import { useJobs } from '../jobs/jobs-store.ts';
import { unusedName } from '../project/names.ts';
import { useProject } from '../project/project-store.ts';

/** The run that the Train button will start. */
export const useTrainingForm = defineStore('training-form', () => {
  const [project, jobs] = [useProject(), useJobs()];
  const typedName = ref<string>();
  const preset = ref<PresetName>('quick');
  const changes = ref<Record<string, string | number>>({});

  const takenNames = computed(() => [
    ...project.current.runs,
    ...jobs.active.flatMap(({ request }) => (request.kind === 'train' ? [request] : [])),
  ]);
  const name = computed(() => typedName.value ?? unusedName('model', takenNames.value));
  const settings = computed(() => ({ ...PRESETS[preset.value].settings, ...changes.value }));

  return { typedName, name, takenNames, preset, changes, settings };
});
