<script setup lang="ts">
import { computed } from 'vue';
import { useProject } from '../project/project-store.ts';
import { service } from '../project/service.ts';
import { useLoaded } from '../project/use-loaded.ts';
import { useSelection } from '../shell/selection-store.ts';
import PanelSection from '../ui/PanelSection.vue';
import WarningNote from '../ui/WarningNote.vue';
import { useExport } from './export-store.ts';

const [project, selection, form] = [useProject(), useSelection(), useExport()];

const choice = computed(() => ({
  format: form.frameFormat,
  sequence: form.scope === 'one' ? selection.sequence?.name : undefined,
  originalMesh: form.mesh === 'original',
}));
const warnings = useLoaded(
  () => JSON.stringify([choice.value, project.current.scene]),
  () => service.get('exportWarnings', choice.value),
);
</script>

<template>
  <PanelSection v-if="warnings?.length" title="Before you use it">
    <WarningNote v-for="text in warnings" :key="text" :text />
  </PanelSection>
</template>
