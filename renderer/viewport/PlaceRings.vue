<script setup lang="ts">
import { computed } from 'vue';
import type { Point } from '../../core/linalg/vector3.ts';
import type { OrbitView } from '../../core/view/orbit-view.ts';

const props = defineProps<{ view: OrbitView; places: readonly Point[] }>();

/** More rings than this would hide the cloth, so they shrink to dots. */
const MOST_RINGS = 40;

const rings = computed(() => {
  const radius = props.places.length > MOST_RINGS ? 1 : 5;
  const arc = `a${radius} ${radius} 0 1 0 `;
  return props.places
    .filter((place) => props.view.depthOf(place) > 0)
    .map((place) => props.view.project(place))
    .map(
      ({ x, y }) =>
        `M${(x - radius).toFixed(1)} ${y.toFixed(1)}${arc}${2 * radius} 0${arc}${-2 * radius} 0`,
    )
    .join('');
});
</script>

<template>
  <g fill="none" pointer-events="none" :data-places="places.length">
    <path :d="rings" stroke="var(--viewport)" stroke-width="4" />
    <path :d="rings" stroke="var(--danger)" stroke-width="2" />
  </g>
</template>
