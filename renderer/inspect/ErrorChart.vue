<script setup lang="ts">
import { computed } from 'vue';
import { usePlayback } from '../playback/playback-store.ts';
import TransportBar from '../playback/TransportBar.vue';
import { useSelection } from '../shell/selection-store.ts';
import DockPanel from '../ui/DockPanel.vue';
import EmptyHint from '../ui/EmptyHint.vue';
import LineChart from '../ui/LineChart.vue';

const [selection, playback] = [useSelection(), usePlayback()];

const chart = computed(() => {
  const errors = selection.run?.model?.evaluation?.errorOverTime;
  if (!errors || errors.learned.length < 2) return undefined;
  return {
    x: errors.learned.map((_, frame) => frame / playback.frameRate),
    xEnd: (errors.learned.length - 1) / playback.frameRate,
    series: [
      { label: 'Learned', color: 'learned', values: errors.learned },
      { label: 'Mean shape', color: 'muted', dashed: true, values: errors.meanShape },
    ],
  };
});
</script>

<template>
  <DockPanel>
    <template #header>
      <TransportBar />
      <input
        class="grow"
        type="range"
        aria-label="Playhead"
        :max="playback.lastFrame"
        :value="playback.frame"
        @input="playback.seek(($event.target as HTMLInputElement).valueAsNumber)"
      />
      <h2>RMS error</h2>
      <span class="muted clipped">in mm, over all scored sequences</span>
    </template>
    <LineChart
      v-if="chart"
      v-bind="chart"
      label="Error against time"
      x-unit=" s"
      :playhead="Math.min(playback.time, chart.xEnd)"
      @seek="playback.seek($event * playback.frameRate)"
    />
    <EmptyHint v-else text="Once a model is trained and scored, its error is drawn here." />
  </DockPanel>
</template>

<style scoped>
input {
  min-width: 60px;
  margin-right: 16px;
  height: 20px;
  appearance: none;
  background: linear-gradient(var(--hover), var(--hover)) center / 100% 4px no-repeat;
}
input::-webkit-slider-thumb {
  width: 12px;
  height: 12px;
  border-radius: 50%;
  appearance: none;
  background: var(--accent-text);
}
</style>
