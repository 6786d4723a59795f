<script setup lang="ts">
import { computed } from 'vue';
import type { Point } from '../../core/linalg/vector3.ts';
import { useViewport } from './viewport-store.ts';

const props = defineProps<{
  grasps: readonly { readonly name?: string; readonly at: Point; readonly isSelected?: boolean }[];
  selected?: number;
}>();
defineEmits<{ select: [index: number, event: MouseEvent] }>();

const viewport = useViewport();
const pixels = computed(() => props.grasps.map(({ at }) => viewport.view.project(at)));
</script>

<template>
  <g
    v-for="({ x, y }, index) in pixels"
    :key="index"
    :class="['marker', { selected: index === selected || grasps[index].isSelected }]"
    :transform="`translate(${x} ${y})`"
  >
    <circle r="5.5" :data-grasp="grasps[index].name" @click="$emit('select', index, $event)" />
    <text y="24" text-anchor="middle">{{ grasps[index].name }}</text>
  </g>
</template>

<style scoped>
circle {
  fill: var(--grasp);
  stroke: var(--viewport);
  stroke-width: 1.5;
  cursor: pointer;
}
.selected circle {
  stroke: var(--text);
  stroke-width: 2;
}
text {
  fill: var(--text);
  stroke: var(--viewport);
  stroke-width: 3;
  paint-order: stroke;
  font-size: 11px;
  pointer-events: none;
}
</style>
