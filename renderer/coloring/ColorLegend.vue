<script setup lang="ts">
import { computed } from 'vue';
import { formatNumber } from '../ui/format.ts';
import { MEASURES, useColoring } from './coloring-store.ts';

const coloring = useColoring();
const background = computed(() => `linear-gradient(to right, ${coloring.colors.join()})`);
</script>

<template>
  <div v-if="coloring.measure" class="legend" role="group" aria-label="Colour scale">
    <p>{{ MEASURES[coloring.measure].title }}, {{ MEASURES[coloring.measure].unit }}</p>
    <div class="bar" :style="{ background }" />
    <p class="ticks muted figures">
      <span>0</span>
      <span>{{ formatNumber(coloring.top / 2) }}</span>
      <span>≥ {{ formatNumber(coloring.top) }}</span>
    </p>
  </div>
</template>

<style scoped>
.legend {
  position: absolute;
  right: 8px;
  bottom: 28px;
  width: 210px;
  padding: 6px 10px;
  border-radius: 6px;
  background: var(--panel);
  font-size: 11px;
  pointer-events: none;
}
.bar {
  height: 8px;
  margin: 4px 0 2px;
  border-radius: 2px;
}
.ticks {
  display: grid;
  grid-template-columns: 1fr auto 1fr;
}
.ticks :last-child {
  text-align: right;
}
</style>
