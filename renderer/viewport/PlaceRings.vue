<script setup lang="ts">
import { computed } from 'vue';
import type { OrbitView } from './orbit-view.ts';
import type { Point } from './vectors.ts';

const props = defineProps<{ view: OrbitView; places: readonly Point[] }>();

const rings = computed(() =>
  props.places
    .filter((place) => props.view.depthOf(place) > 0)
    .map((place) => props.view.project(place))
    .map(({ x, y }) => `M${(x - 5).toFixed(1)} ${y.toFixed(1)}a5 5 0 1 0 10 0a5 5 0 1 0 -10 0`)
    .join(''),
);
</script>

<template>
  <g fill="none" pointer-events="none" :data-places="places.length">
    <path :d="rings" stroke="var(--viewport)" stroke-width="4" />
    <path :d="rings" stroke="var(--danger)" stroke-width="2" />
  </g>
</template>
