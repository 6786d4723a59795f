<script setup lang="ts">
import { computed } from 'vue';
import type { Observations } from '../../core/scene/observations/observations.ts';
import { formatCount, formatNumber } from '../ui/format.ts';

const props = defineProps<{ observations: Observations }>();

const summary = computed(() => {
  const { times, vertices, points } = props.observations;
  const gaps = points.reduce((count, part) => count + Number(Number.isNaN(part)), 0);
  const [first, last] = [times[0], times[times.length - 1]].map((time) => formatNumber(time));
  const seen = Math.round(100 * (1 - gaps / points.length));
  return `${formatCount(vertices.length, 'marker')}, from ${first} to ${last} s, seen in ${seen}% of ${formatCount(times.length, 'row')}.`;
});
</script>

<template>
  <p class="muted">{{ summary }}</p>
</template>
