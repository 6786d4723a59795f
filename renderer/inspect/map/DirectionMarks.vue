<script setup lang="ts">
import { computed } from 'vue';
import type { Direction } from '../../../core/scene/motions/direction.ts';
import type { Pixel } from '../../../core/view/orbit-view.ts';
import { MARKS } from './direction-marks.ts';

const props = defineProps<{ direction: Direction; pixels: readonly Pixel[] }>();
const mark = computed(() => MARKS[props.direction]);
</script>

<template>
  <path
    :d="pixels.map(({ x, y }) => `M${x.toFixed(1)} ${y.toFixed(1)}${mark.outline}`).join('')"
    :style="{ color: `var(--${mark.color})` }"
    :fill="mark.isFilled ? 'currentColor' : 'none'"
    stroke="currentColor"
    stroke-width="1.2"
  />
</template>
