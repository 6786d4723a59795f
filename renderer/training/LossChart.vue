<script setup lang="ts">
import { computed } from 'vue';
import { useJobs } from '../jobs/jobs-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import EmptyHint from '../ui/EmptyHint.vue';
import LineChart from '../ui/LineChart.vue';
import { errorSeries, lossSeries, stageMarks } from './loss-curves.ts';
import { useLosses } from './losses-store.ts';
import { useTrainingDock } from './training-dock-store.ts';

const [selection, jobs, losses, dock] = [useSelection(), useJobs(), useLosses(), useTrainingDock()];

const points = computed(() => (selection.run ? losses.pointsOf(selection.run.name) : []));
const steps = computed(() => points.value.map(({ step }) => step));
const series = computed(() =>
  dock.tab === 'error'
    ? errorSeries(points.value)
    : lossSeries(points.value, { raw: dock.raw, smoothed: dock.smoothed }),
);
</script>

<template>
  <LineChart
    v-if="selection.run && series.length > 0"
    :label="dock.tab === 'error' ? 'Held-out error' : 'Losses'"
    :x="steps"
    :x-end="selection.run.totalSteps"
    :series
    :marks="stageMarks(selection.run.settings)"
    :logarithmic="dock.logarithmic"
  />
  <EmptyHint v-else-if="jobs.active.length > 0" text="The curves start after the first steps." />
  <EmptyHint
    v-else-if="points.length > 0"
    text="This run recorded only its losses, as shares of their starting values."
  />
  <EmptyHint v-else text="Click Train model, and its error is drawn here as it learns." />
</template>
