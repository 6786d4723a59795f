<script setup lang="ts">
import { computed } from 'vue';
import { along, AXES, type Point, type Vector3 } from '../../core/linalg/vector3.ts';
import type { Pixel } from '../../core/view/orbit-view.ts';
import { type DragReader, followHandle, shiftReader } from './handle-drag.ts';
import { useViewport } from './viewport-store.ts';

const props = defineProps<{
  at: Point;
  /** The shift that takes a point to what is under a pixel. Ctrl asks for it, in a free drag. */
  snap?: (from: Point, pixel: Pixel) => Vector3 | undefined;
}>();
const emit = defineEmits<{
  /** Metres from where the drag began, or undefined if it is cancelled. */
  preview: [shift: Vector3 | undefined];
  commit: [shift: Vector3];
}>();

const ARROW_PIXELS = 70;
/** An arrow that looks shorter points at the camera, where a drag would fling the point away. */
const SHORTEST_ARROW = 16;

const viewport = useViewport();
const center = computed(() => viewport.view.project(props.at));
const arrows = computed(() => {
  const { view } = viewport;
  return AXES.map((axis) => {
    const tip = view.project(
      along(props.at, axis.direction, ARROW_PIXELS * view.metresPerPixel(props.at)),
    );
    const [dx, dy] = [tip.x - center.value.x, tip.y - center.value.y];
    return { ...axis, length: Math.hypot(dx, dy), degrees: (Math.atan2(dy, dx) * 180) / Math.PI };
  }).filter(({ length }) => length > SHORTEST_ARROW);
});

function drag(press: PointerEvent, direction?: Point): void {
  const [{ at, snap }, shift] = [props, shiftReader(viewport.view, props.at, direction)];
  const read: DragReader<Vector3> = (from, to, event) =>
    (!direction && (event.ctrlKey || event.metaKey) && snap?.(at, to)) || shift(from, to, event);
  followHandle(press, read, {
    preview: (shift) => emit('preview', shift),
    commit: (shift) => emit('commit', shift),
  });
}
</script>

<template>
  <g v-if="viewport.view.depthOf(at) > 0" :transform="`translate(${center.x} ${center.y})`">
    <g
      v-for="{ name, direction, length, degrees } in arrows"
      :key="name"
      class="handle"
      :data-gizmo="name"
      :transform="`rotate(${degrees})`"
      :style="{ color: `var(--axis-${name})` }"
      @pointerdown.left.stop="drag($event, direction)"
    >
      <rect x="10" y="-8" :width="length" height="16" fill="transparent" />
      <path :d="`M11 0H${length}`" stroke="currentColor" stroke-width="2.5" />
      <path :d="`M${length - 3} -5l13 5l-13 5z`" fill="currentColor" />
    </g>
    <circle class="handle free" data-gizmo="free" r="10" @pointerdown.left.stop="drag($event)" />
  </g>
</template>

<style scoped>
.handle {
  cursor: grab;
  pointer-events: all;
  filter: drop-shadow(0 0 1px var(--window));
}
.handle:hover {
  filter: brightness(1.3);
}
.free {
  fill: transparent;
  stroke: var(--text);
  stroke-width: 1.5;
}
</style>
