<script setup lang="ts">
import { computed } from 'vue';
import { usePlayback } from '../playback/playback-store.ts';
import TransportBar from '../playback/TransportBar.vue';
import { service } from '../project/service.ts';
import { useLoaded } from '../project/use-loaded.ts';
import { useSelection } from '../shell/selection-store.ts';
import DockPanel from '../ui/DockPanel.vue';
import EmptyHint from '../ui/EmptyHint.vue';
import LineChart from '../ui/LineChart.vue';
import { useModel } from './model-store.ts';

const [selection, playback, model] = [useSelection(), usePlayback(), useModel()];

/** Of the sequence that is showing. The stored scores are of all the test sequences together. */
const ownErrors = useLoaded(
  () => {
    const { run, sequenceState } = selection;
    const isThere = !model.obstacle && sequenceState?.status === 'done';
    return isThere ? `${run?.model?.inputHash} ${sequenceState.inputHash}` : undefined;
  },
  () =>
    service.get('rolloutError', {
      run: selection.run?.name ?? '',
      sequence: selection.sequence?.name ?? '',
    }),
);

const chart = computed(() => {
  const scored = selection.run?.model?.evaluation?.errorOverTime;
  const x = Array.from({ length: playback.lastFrame + 1 }, (_, at) => at / playback.frameRate);
  const series = [
    { label: 'This sequence', color: 'learned', values: ownErrors.value },
    { label: 'All scored', color: 'series-3', values: scored?.learned },
    { label: 'Mean shape', color: 'muted', dashed: true, values: scored?.meanShape },
  ].flatMap(({ values, ...line }) =>
    values ? [{ ...line, values: x.map((_, frame) => values.at(frame)) }] : [],
  );
  const xEnd = playback.lastFrame / playback.frameRate;
  return series.length > 0 && xEnd > 0 ? { x, xEnd, series } : undefined;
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
        :value="playback.readoutFrame"
        @input="playback.seek(($event.target as HTMLInputElement).valueAsNumber)"
      />
      <h2>RMS error</h2>
      <span class="muted clipped">mm</span>
    </template>
    <LineChart
      v-if="chart"
      v-bind="chart"
      label="Error against time"
      x-unit=" s"
      :playhead="playback.readoutFrame / playback.frameRate"
      @seek="playback.seek($event * playback.frameRate)"
    />
    <EmptyHint
      v-else
      text="Once a model is trained and this sequence simulated, the error is drawn here."
    />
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
