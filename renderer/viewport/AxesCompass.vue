<script setup lang="ts">
import { computed } from 'vue';
import { AXES, dot } from '../../core/linalg/vector3.ts';
import { useViewport } from './viewport-store.ts';

const viewport = useViewport();
const spokes = computed(() =>
  AXES.map(({ name, direction }) => ({
    name,
    x: 22 * dot(direction, viewport.view.right),
    y: -22 * dot(direction, viewport.view.up),
    depth: dot(direction, viewport.view.forward),
  })).sort((a, b) => b.depth - a.depth),
);
</script>

<template>
  <!-- The View menu offers the same views to the keyboard. -->
  <svg viewBox="-32 -32 64 64" width="64" height="64" aria-hidden="true">
    <g v-for="{ name, x, y } in spokes" :key="name" :style="{ color: `var(--axis-${name})` }">
      <line :x2="x" :y2="y" stroke="currentColor" stroke-width="1.5" />
      <circle :cx="x" :cy="y" r="7" :data-compass="name" @click="viewport.lookAlong(name)">
        <title>Look along {{ name.toUpperCase() }}</title>
      </circle>
      <text :x :y="y + 3.3">{{ name.toUpperCase() }}</text>
    </g>
  </svg>
</template>

<style scoped>
circle {
  fill: currentColor;
  cursor: pointer;
  pointer-events: all;
}
circle:hover {
  stroke: var(--text);
  stroke-width: 1.5;
}
text {
  fill: var(--panel);
  font-size: 9px;
  font-weight: 700;
  text-anchor: middle;
}
</style>
