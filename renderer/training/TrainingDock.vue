<script setup lang="ts">
import { computed } from 'vue';
import { LOSSES } from '../../core/learn/losses/registry.ts';
import AppButton from '../ui/AppButton.vue';
import ChoiceButtons from '../ui/ChoiceButtons.vue';
import DockPanel from '../ui/DockPanel.vue';
import DataChart from './DataChart.vue';
import LossChart from './LossChart.vue';
import RunComparison from './RunComparison.vue';
import { useTrainingDock } from './training-dock-store.ts';

const TABS = [
  ['error', 'Held-out error'],
  ['data', 'Error by data'],
  ['losses', 'Losses'],
  ['runs', 'Compare runs'],
] as const;

const dock = useTrainingDock();

const caption = computed(() => {
  if (dock.tab === 'error') return 'RMS in mm by step, on frames that training sets aside';
  if (dock.tab === 'data') return 'Held-out RMS in mm, by the frames trained on';
  return dock.tab === 'losses' && dock.raw
    ? "by step, in each loss's own unit"
    : 'by step, as a share of its value when the stage began';
});
</script>

<template>
  <DockPanel>
    <template #header>
      <ChoiceButtons label="Chart" :value="dock.tab" :options="TABS" @commit="dock.tab = $event" />
      <select v-if="dock.tab === 'runs'" v-model="dock.quantity" class="control" aria-label="Curve">
        <option value="error">Rollout error</option>
        <option v-for="({ title }, loss) in LOSSES" :key="loss" :value="loss">
          {{ title }}, held out
        </option>
      </select>
      <span v-if="dock.tab === 'runs' && dock.quantity === 'error'" class="muted clipped grow">
        RMS in mm against time, over all scored sequences
      </span>
      <template v-else>
        <span class="muted clipped grow">{{ caption }}</span>
        <template v-if="dock.tab === 'losses'">
          <AppButton
            label="Raw values"
            look="quiet"
            :aria-pressed="dock.raw"
            @click="dock.raw = !dock.raw"
          />
          <AppButton
            label="Smooth"
            look="quiet"
            :aria-pressed="dock.smoothed"
            @click="dock.smoothed = !dock.smoothed"
          />
        </template>
        <AppButton
          label="Log scale"
          look="quiet"
          :aria-pressed="dock.logarithmic"
          @click="dock.logarithmic = !dock.logarithmic"
        />
      </template>
    </template>
    <RunComparison v-if="dock.tab === 'runs'" />
    <DataChart v-else-if="dock.tab === 'data'" />
    <LossChart v-else />
  </DockPanel>
</template>

<style scoped>
select {
  width: auto;
}
</style>
