<script setup lang="ts">
import { computed } from 'vue';
import ProblemMarks from '../../health/ProblemMarks.vue';
import { usePlayback } from '../../playback/playback-store.ts';
import { useSequence } from '../../playback/sequence-store.ts';
import { formatNumber } from '../../ui/format.ts';
import { usePreview } from '../preview/preview-store.ts';
import { useWarnings } from '../warnings-store.ts';
import { useTimeline } from './timeline-store.ts';

const MOST_TICKS = 10;

const [playback, sequence, warnings] = [usePlayback(), useSequence(), useWarnings()];
const [timeline, preview] = [useTimeline(), usePreview()];

const percent = (frame: number): string =>
  `${100 * Math.max(0, Math.min(1, timeline.shareOf(frame)))}%`;
const isShown = (frame: number): boolean => Math.abs(timeline.shareOf(frame) - 0.5) <= 0.5;

const ticks = computed(() => {
  const [start, seconds] = [timeline.first, timeline.span].map(
    (frames) => frames / playback.frameRate,
  );
  const decade = 10 ** Math.floor(Math.log10(seconds / MOST_TICKS));
  const gap = decade * ([1, 2, 5].find((each) => seconds / (each * decade) <= MOST_TICKS) ?? 10);
  const all = Array.from(
    { length: MOST_TICKS + 1 },
    (_, at) => (Math.ceil(start / gap) + at) * gap,
  );
  return all.filter((time) => time < start + 0.95 * seconds);
});
const warned = computed(() =>
  warnings.ofSelected.flatMap(({ frame }) => frame ?? []).filter(isShown),
);
</script>

<template>
  <span
    v-for="seconds in ticks"
    :key="seconds"
    class="line tick muted"
    :style="{ left: percent(seconds * playback.frameRate) }"
  >
    {{ formatNumber(seconds, 6) }} s
  </span>
  <span
    v-if="preview.isWanted"
    class="bar previewed"
    title="Previewed"
    :style="{ width: percent(preview.framesDone) }"
  />
  <span
    v-if="!preview.isWanted || !sequence.isOutOfDate"
    :class="['bar', sequence.isOutOfDate ? 'stale' : 'stored']"
    :style="{ width: percent(sequence.storedFrames - 1) }"
  />
  <span
    v-for="(frame, at) in warned"
    :key="`warned ${at}`"
    class="line warned"
    :style="{ left: percent(frame) }"
  />
  <ProblemMarks />
  <span
    v-if="isShown(playback.frame)"
    class="line playhead"
    :style="{ left: percent(playback.frame) }"
  />
</template>

<style scoped>
.line {
  position: absolute;
  inset-block: 0;
  pointer-events: none;
}
.tick {
  padding: 3px 5px;
  border-left: 1px solid var(--line);
  font-size: 11px;
  white-space: nowrap;
}
.playhead {
  z-index: 1;
  margin-left: -1px;
  border-left: 2px solid var(--accent-text);
}
.playhead::before {
  position: absolute;
  left: -7px;
  border: 6px solid transparent;
  border-top: 8px solid var(--accent-text);
  content: '';
}
.warned {
  margin-left: -1px;
  border-left: 2px dashed var(--warning);
}
.bar {
  position: absolute;
  top: 23px;
  height: 4px;
}
.stored {
  background: var(--good);
}
.stale {
  background: var(--warning);
}
.previewed {
  background: repeating-linear-gradient(90deg, var(--muted) 0 6px, transparent 6px 8px);
}
</style>
