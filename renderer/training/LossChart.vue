<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import type { LossPoint } from '../../core/learn/run.ts';
import { useJobs } from '../jobs/jobs-store.ts';
import { onServiceEvent } from '../project/events.ts';
import { service } from '../project/service.ts';
import { useLoaded } from '../project/use-loaded.ts';
import { useSelection } from '../shell/selection-store.ts';
import AppButton from '../ui/AppButton.vue';
import DockPanel from '../ui/DockPanel.vue';
import EmptyHint from '../ui/EmptyHint.vue';
import LineChart from '../ui/LineChart.vue';
import { lossSeries, stageMarks, withPoint } from './loss-curves.ts';

const [selection, jobs] = [useSelection(), useJobs()];
const logarithmic = ref(true);

const name = computed(() => selection.run?.name);
const stored = useLoaded(
  () => selection.run && `${selection.run.status} ${name.value}`,
  () => service.get('losses', { run: name.value ?? '' }),
  true,
);
/** Points that came as events, which may be before or after the stored ones were read. */
const live = shallowRef<LossPoint[]>([]);
watch(name, () => (live.value = []));
onServiceEvent('loss', ({ run, point }) => {
  if (run === name.value) live.value = withPoint(live.value, point);
});

const points = computed(() => {
  const firstLive = live.value.at(0)?.step ?? Infinity;
  return [...(stored.value ?? []).filter(({ step }) => step < firstLive), ...live.value];
});
const steps = computed(() => points.value.map(({ step }) => step));
const series = computed(() => lossSeries(points.value));
</script>

<template>
  <DockPanel>
    <template #header>
      <h2>Losses</h2>
      <span class="muted clipped grow"
        >by step, as a share of their value when the stage began</span
      >
      <AppButton
        label="Log scale"
        look="quiet"
        :aria-pressed="logarithmic"
        @click="logarithmic = !logarithmic"
      />
    </template>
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
  </DockPanel>
</template>
