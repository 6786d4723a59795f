<script setup lang="ts">
import { computed, ref } from 'vue';
import { along, AXES, dot, type Point, type Vector3 } from '../../core/linalg/vector3.ts';
import type { Pixel } from '../../core/view/orbit-view.ts';
import { type DragReader, followHandle } from './handle-drag.ts';
import { linePath } from './svg-paths.ts';
import { useViewport } from './viewport-store.ts';

const props = defineProps<{ at: Point }>();
const emit = defineEmits<{
  /** The axis times the degrees turned so far, or undefined if the drag is cancelled. */
  preview: [rotation: Vector3 | undefined];
  commit: [rotation: Vector3];
}>();

const RING_PIXELS = 58;
const RING_POINTS = 48;
const SNAP_DEGREES = 15;
/** A ring that faces the camera less than this is nearly a line, and is dragged along itself. */
const LEAST_FACING = 0.25;

const viewport = useViewport();
const turned = ref<{ name: string; degrees: number }>();
const center = computed(() => viewport.view.project(props.at));

const rings = computed(() => {
  const radius = RING_PIXELS * viewport.view.metresPerPixel(props.at);
  return AXES.map((axis, at) => {
    const [first, second] = [1, 2].map((later) => AXES[(at + later) % 3].direction);
    const pixels = Array.from({ length: RING_POINTS + 1 }, (_, step) => {
      const angle = (2 * Math.PI * step) / RING_POINTS;
      const across = along(props.at, first, radius * Math.cos(angle));
      return viewport.view.project(along(across, second, radius * Math.sin(angle)));
    });
    return { ...axis, path: linePath(pixels) };
  });
});

/** Radians about the axis, which go on counting past a full turn. */
function angleReader(direction: Point): DragReader<number> {
  const [{ view }, middle] = [viewport, center.value];
  const facing = -dot(direction, view.forward);
  if (Math.abs(facing) < LEAST_FACING) {
    const [x, y] = [dot(direction, view.up), dot(direction, view.right)];
    return (from, to) => (x * (to.x - from.x) + y * (to.y - from.y)) / RING_PIXELS;
  }
  const bearing = ({ x, y }: Pixel): number => Math.atan2(middle.y - y, x - middle.x);
  let swept = 0;
  return (from, to) => {
    const angle = bearing(to) - bearing(from);
    swept = angle + 2 * Math.PI * Math.round((swept - angle) / (2 * Math.PI));
    return Math.sign(facing) * swept;
  };
}

function drag(press: PointerEvent, name: string, direction: Point): void {
  const radians = angleReader(direction);
  const read: DragReader<number> = (from, to, event) => {
    const step = event.ctrlKey || event.metaKey ? SNAP_DEGREES : 1;
    return step * Math.round((radians(from, to, event) * 180) / Math.PI / step);
  };
  followHandle(press, read, {
    preview(degrees) {
      turned.value = degrees === undefined ? undefined : { name, degrees };
      emit('preview', degrees === undefined ? undefined : along([0, 0, 0], direction, degrees));
    },
    commit(degrees) {
      turned.value = undefined;
      emit('commit', along([0, 0, 0], direction, degrees));
    },
  });
}
</script>

<template>
  <g v-if="viewport.view.depthOf(at) > 0">
    <g
      v-for="{ name, direction, path } in rings"
      :key="name"
      :class="['ring', { idle: turned && turned.name !== name }]"
      :data-ring="name"
      @pointerdown.left.stop="drag($event, name, direction)"
    >
      <path :d="path" stroke="transparent" stroke-width="12" />
      <path :d="path" :stroke="`var(--axis-${name})`" class="line" />
    </g>
    <text v-if="turned" :x="center.x" :y="center.y - RING_PIXELS - 10">{{ turned.degrees }}°</text>
  </g>
</template>

<style scoped>
.ring {
  fill: none;
  cursor: grab;
  pointer-events: stroke;
  filter: drop-shadow(0 0 1px var(--window));
}
.idle {
  opacity: 0.2;
}
.line {
  stroke-width: 2.5;
}
.ring:hover .line {
  stroke-width: 4;
}
text {
  fill: var(--text);
  stroke: var(--viewport);
  stroke-width: 3;
  paint-order: stroke;
  text-anchor: middle;
}
</style>
