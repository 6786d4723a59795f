<script setup lang="ts">
import { computed } from 'vue';
import { useProject } from '../project/project-store.ts';
import AppButton from '../ui/AppButton.vue';
import { formatCount } from '../ui/format.ts';
import WarningNote from '../ui/WarningNote.vue';
import { useHealth } from './health-store.ts';

/** Of the sequence with this name, of those to train on, or of all. */
const props = defineProps<{ sequence?: string; onlyTraining?: boolean }>();
const [project, health] = [useProject(), useHealth()];

const faulty = computed(() =>
  project.current.sequences.flatMap(({ name, health: found }, index) => {
    const isMeant =
      name === (props.sequence ?? name) &&
      (!props.onlyTraining || project.scene.sequences[index].role === 'train');
    return isMeant ? (found?.problems.slice(0, 1) ?? []) : [];
  }),
);
const text = computed(() => {
  const [{ sequence }, ...others] = faulty.value;
  const more = others.length > 0 ? ` and ${formatCount(others.length, 'other sequence')}` : '';
  return `There are problems in the frames of "${sequence}"${more}. A model learns them with the rest.`;
});
</script>

<template>
  <WarningNote v-if="faulty.length > 0" :text>
    <AppButton label="Show the first problem" @click="health.show(faulty[0])" />
  </WarningNote>
</template>
