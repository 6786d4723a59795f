<script setup lang="ts">
import { computed } from 'vue';
import { useJobs } from '../jobs/jobs-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import EmptyHint from '../ui/EmptyHint.vue';
import LineChart from '../ui/LineChart.vue';
import { lossSeries, stageMarks } from './loss-curves.ts';
import { useLosses } from './losses-store.ts';

defineProps<{ logarithmic: boolean }>();
const [selection, jobs, losses] = [useSelection(), useJobs(), useLosses()];

const points = computed(() => (selection.run ? losses.pointsOf(selection.run.name) : []));
const steps = computed(() => points.value.map(({ step }) => step));
const series = computed(() => lossSeries(points.value));
</script>

<template>
  <LineChart
    v-if="selection.run && series.length > 0"
    label="Losses"
    :x="steps"
    :x-end="selection.run.totalSteps"
    :series
    :marks="stageMarks(selection.run.settings)"
    :logarithmic
  />
  <EmptyHint v-else-if="jobs.active.length > 0" text="The curves start with the first step." />
  <EmptyHint v-else text="Click Train model, and its losses are drawn here as it learns." />
</template>
