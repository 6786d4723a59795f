<script setup lang="ts">
import { TriangleAlert } from '@lucide/vue';
import { computed } from 'vue';
import { useTimeline } from '../motion/timeline/timeline-store.ts';
import { useHealth } from './health-store.ts';

const [health, timeline] = [useHealth(), useTimeline()];
const shown = computed(() =>
  health.ofSelected.problems.filter(({ frame }) => Math.abs(timeline.shareOf(frame) - 0.5) <= 0.5),
);
</script>

<template>
  <button
    v-for="(problem, at) in shown"
    :key="at"
    class="problem"
    :style="{ left: `${100 * timeline.shareOf(problem.frame)}%`, zIndex: 2 + shown.length - at }"
    :aria-label="`Problem at frame ${problem.frame}: ${problem.kind}`"
    :title="problem.message"
    @pointerdown.stop
    @click="health.show(problem)"
  >
    <TriangleAlert />
  </button>
</template>

<style scoped>
.problem {
  position: absolute;
  top: 6px;
  display: grid;
  padding: 1px;
  border-radius: var(--radius);
  translate: -50%;
  background: var(--panel);
  color: var(--danger);
  cursor: pointer;
}
</style>
