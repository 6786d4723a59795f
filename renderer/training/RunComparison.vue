<script setup lang="ts">
import { computed } from 'vue';
import { useProject } from '../project/project-store.ts';
import EmptyHint from '../ui/EmptyHint.vue';
import LineChart from '../ui/LineChart.vue';
import { useLosses } from './losses-store.ts';
import { errorComparison, lossComparison } from './run-comparison.ts';
import RunTable from './RunTable.vue';
import { useTrainingDock } from './training-dock-store.ts';

const [project, losses, dock] = [useProject(), useLosses(), useTrainingDock()];

const chart = computed(() => {
  const shown = dock.runs.filter(({ run }) => !dock.hidden.has(run.name));
  return dock.quantity === 'error'
    ? { ...errorComparison(shown, project.scene.frameRate), xUnit: ' s' }
    : { ...lossComparison(shown, dock.quantity, losses.pointsOf), logarithmic: dock.logarithmic };
});
</script>

<template>
  <div v-if="dock.runs.length > 0" class="comparison">
    <LineChart v-if="chart.series.length > 0" label="Compared runs" v-bind="chart" />
    <EmptyHint v-else text="No ticked run has this curve yet." />
    <div class="scores"><RunTable /></div>
  </div>
  <EmptyHint v-else text="Train a model or two, and they are compared here." />
</template>

<style scoped>
.comparison {
  display: grid;
  grid-template: minmax(0, 1fr) fit-content(50%) / minmax(0, 1fr);
  height: 100%;
}
.scores {
  padding: 0 12px 4px;
  overflow: auto;
}
</style>
