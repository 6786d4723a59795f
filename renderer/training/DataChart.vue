<script setup lang="ts">
import { computed } from 'vue';
import { useSelection } from '../shell/selection-store.ts';
import EmptyHint from '../ui/EmptyHint.vue';
import LineChart from '../ui/LineChart.vue';
import { dataCurve } from './loss-curves.ts';
import { useLosses } from './losses-store.ts';
import { useTrainingDock } from './training-dock-store.ts';

const [selection, losses, dock] = [useSelection(), useLosses(), useTrainingDock()];
const curve = computed(() => dataCurve(selection.run ? losses.pointsOf(selection.run.name) : []));
</script>

<template>
  <LineChart
    v-if="curve.frames.length > 1"
    label="Error by data"
    :x="curve.frames"
    :x-end="Math.max(...curve.frames)"
    :series="curve.series"
    :logarithmic="dock.logarithmic"
  />
  <EmptyHint v-else text="The auto preset draws this as it adds extra motions to your own." />
</template>
