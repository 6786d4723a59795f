<script setup lang="ts">
import { Hand, HandGrab } from '@lucide/vue';
import { computed } from 'vue';
import type { GraspMarker } from './grasp-markers.ts';
import { placeLabels } from './labels.ts';
import { useViewport } from './viewport-store.ts';

const props = defineProps<{ grasps: readonly GraspMarker[] }>();
defineEmits<{ select: [index: number, event: MouseEvent] }>();

const JAWS = 'M-3.5 -7a7.8 7.8 0 0 0 0 14M3.5 -7a7.8 7.8 0 0 1 0 14';

const viewport = useViewport();
const markers = computed(() => {
  const pixels = props.grasps.map(({ at }) => viewport.view.project(at));
  const labels = placeLabels(
    pixels,
    props.grasps.map(({ name }) => name),
    viewport.view.orbit.width,
  );
  return props.grasps.map((grasp, at) => ({ ...grasp, ...pixels[at], label: labels[at] }));
});
</script>

<template>
  <g
    v-for="({ x, y, name, label, isOpen, isHand, isSelected }, index) in markers"
    :key="index"
    :class="['marker', isOpen ? 'open' : 'closed', { hand: isHand, selected: isSelected }]"
    :transform="`translate(${x} ${y})`"
  >
    <circle
      :r="isHand ? 10 : isOpen ? 8 : 5.5"
      :data-grasp="name"
      @click="$emit('select', index, $event)"
    >
      <title v-if="name">{{ name }}, {{ isOpen ? 'open' : 'closed' }}</title>
    </circle>
    <component :is="isOpen ? Hand : HandGrab" v-if="isHand" x="-7" y="-7" :size="14" />
    <template v-else-if="isOpen">
      <path :d="JAWS" class="halo" />
      <path :d="JAWS" class="jaws" />
    </template>
    <text v-if="label" v-bind="label">{{ name }}</text>
  </g>
</template>

<style scoped>
.marker {
  --outline: var(--viewport);
  color: var(--viewport);
  pointer-events: none;
}
.selected {
  --outline: var(--text);
}
circle {
  fill: var(--grasp);
  stroke: var(--outline);
  stroke-width: 1.5;
  cursor: pointer;
  pointer-events: all;
}
.hand circle {
  fill: var(--hand);
}
.open:not(.hand) circle {
  fill: none;
  stroke: none;
}
.halo,
.jaws {
  fill: none;
  stroke: var(--outline);
  stroke-width: 5;
  stroke-linecap: round;
}
.jaws {
  stroke: var(--grasp);
  stroke-width: 2.5;
}
text {
  fill: var(--text);
  stroke: var(--viewport);
  stroke-width: 3;
  stroke-linejoin: round;
  paint-order: stroke;
  font-size: 11px;
  text-anchor: middle;
  dominant-baseline: central;
}
</style>
