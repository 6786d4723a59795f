<script setup lang="ts">
import { computed } from 'vue';
import type { Vector3 } from '../../core/mesh/triangle-mesh.ts';
import { followDrag } from '../ui/pointer-drag.ts';
import type { Pixel } from './orbit-view.ts';
import { along, AXES, type Point } from './vectors.ts';
import { useViewport } from './viewport-store.ts';

const props = defineProps<{ at: Point }>();
const emit = defineEmits<{
  /** Where the drag is now, or undefined if it is cancelled. The owner ends it after a commit. */
  preview: [position: Vector3 | undefined];
  commit: [position: Vector3];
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

/** Along a direction, or else in the plane of the screen. */
function drag(press: PointerEvent, direction?: Point): void {
  const [{ view }, start, from] = [viewport, props.at, viewport.pixelOf(press)];
  // Otherwise the camera would move to frame what the drag changes.
  viewport.moveCamera(view);
  const reached = (to: Pixel): Vector3 => {
    if (!direction) return view.slide(start, to.x - from.x, to.y - from.y);
    const distance =
      view.distanceAlong(start, direction, to) - view.distanceAlong(start, direction, from);
    return along(start, direction, distance);
  };
  followDrag(press, {
    move: (event) => emit('preview', reached(viewport.pixelOf(event))),
    end(event, moved) {
      if (moved) emit('commit', reached(viewport.pixelOf(event)));
    },
    cancel: () => emit('preview', undefined),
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
