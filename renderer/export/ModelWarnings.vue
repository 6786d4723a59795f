<script setup lang="ts">
import { useProject } from '../project/project-store.ts';
import { service } from '../project/service.ts';
import { useLoaded } from '../project/use-loaded.ts';
import { useSelection } from '../shell/selection-store.ts';
import WarningNote from '../ui/WarningNote.vue';

const [project, selection] = [useProject(), useSelection()];

const warnings = useLoaded(
  () => {
    const { name, model } = selection.run ?? {};
    const simulated = project.current.sequences.filter(({ status }) => status === 'done');
    const inputs = [name, model?.inputHash, model?.evaluation?.verdict];
    return model && JSON.stringify([...inputs, simulated.map(({ inputHash }) => inputHash)]);
  },
  () => service.get('modelWarnings', { run: selection.run?.name ?? '' }),
);
</script>

<template>
  <WarningNote v-for="text in warnings" :key="text" :text />
</template>
