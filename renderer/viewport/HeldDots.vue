<script setup lang="ts">
import type { Pixel } from '../../core/view/orbit-view.ts';
import { dotsPath } from './svg-paths.ts';

defineProps<{ pixels: readonly Pixel[]; selected?: boolean }>();
</script>

<template>
  <path :class="['held', { selected }]" :d="dotsPath(pixels)" />
</template>

<style scoped>
.held {
  stroke: var(--grasp);
  stroke-width: 5;
  stroke-linecap: round;
  pointer-events: none;
}
.selected {
  stroke-width: 7;
}
</style>
