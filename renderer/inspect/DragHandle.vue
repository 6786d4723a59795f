<script setup lang="ts">
import { computed } from 'vue';
import type { Point } from '../../core/linalg/vector3.ts';
import { followDrag } from '../ui/pointer-drag.ts';
import { useViewport } from '../viewport/viewport-store.ts';

const props = defineProps<{
  at: Point;
  label: string;
  /** Shown under the handle. */
  text?: string;
  hollow?: boolean;
  selected?: boolean;
}>();
const emit = defineEmits<{ grab: []; move: [to: Point] }>();

const KEY_PIXELS = 12;
const ARROW_KEYS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [-KEY_PIXELS, 0],
  ArrowRight: [KEY_PIXELS, 0],
  ArrowUp: [0, -KEY_PIXELS],
  ArrowDown: [0, KEY_PIXELS],
};

const viewport = useViewport();
const pixel = computed(() => viewport.view.project(props.at));

/** In the plane of the screen. */
function drag(press: PointerEvent): void {
  const [{ view }, start] = [viewport, props.at];
  emit('grab');
  followDrag(press, {
    move: ({ clientX, clientY }) =>
      emit('move', view.slide(start, clientX - press.clientX, clientY - press.clientY)),
    cancel: () => emit('move', start),
  });
}

function nudge(event: KeyboardEvent): void {
  const shift = ARROW_KEYS[event.key];
  if (!shift) return;
  event.preventDefault();
  emit('move', viewport.view.slide(props.at, ...shift));
}
</script>

<template>
  <g
    v-if="viewport.view.depthOf(at) > 0"
    :class="{ hollow, selected }"
    :transform="`translate(${pixel.x} ${pixel.y})`"
  >
    <circle
      class="reach"
      r="14"
      role="button"
      tabindex="0"
      :aria-label="label"
      @pointerdown.left.stop="drag"
      @focus="emit('grab')"
      @keydown="nudge"
    />
    <circle class="dot" r="7" />
    <text y="-18" text-anchor="middle" aria-hidden="true">{{ text }}</text>
  </g>
</template>

<style scoped>
.reach {
  fill: var(--grasp);
  fill-opacity: 0.18;
  outline: none;
  cursor: grab;
  pointer-events: all;
}
.reach:hover,
.reach:focus-visible {
  fill-opacity: 0.45;
}
.reach:active {
  cursor: grabbing;
}
.dot,
text {
  stroke: var(--viewport);
  pointer-events: none;
}
.dot {
  fill: var(--grasp);
  stroke-width: 1.5;
}
.hollow .dot {
  fill: none;
  stroke: var(--grasp);
  stroke-width: 2.5;
}
.selected .dot {
  stroke: var(--text);
  stroke-width: 2.5;
}
text {
  fill: var(--text);
  stroke-width: 3;
  paint-order: stroke;
  font-size: 11px;
}
</style>
