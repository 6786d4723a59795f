<script setup lang="ts">
import { computed, onMounted, onUnmounted, ref, shallowRef, useTemplateRef } from 'vue';
import { DIRECTIONS } from '../../../core/scene/motions/direction.ts';
import type { Pixel } from '../../../core/view/orbit-view.ts';
import { MARKS } from './direction-marks.ts';
import DirectionMarks from './DirectionMarks.vue';
import type { MapPoint } from './map-worker.ts';
import { nearestTo, nextAlong, plotted } from './plot-geometry.ts';

const REACH_PIXELS = 24;
const HEADINGS: Partial<Record<string, Pixel>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};
const KEY_MARK = [{ x: 6, y: 6 }];

const props = defineProps<{ points: readonly MapPoint[] }>();
const selected = defineModel<number>({ required: true });
const hovered = ref<number>();

const plot = useTemplateRef<HTMLElement>('plot');
const size = shallowRef({ width: 0, height: 0 });
const resizing = new ResizeObserver(([{ contentRect }]) => (size.value = contentRect));
onMounted(() => plot.value && resizing.observe(plot.value));
onUnmounted(() => resizing.disconnect());

const pixels = computed(() => plotted(props.points, size.value.width, size.value.height));
const groups = computed(() =>
  DIRECTIONS.map((direction) => ({
    direction,
    pixels: pixels.value.filter((_, at) => props.points[at].direction === direction),
  })).filter((group) => group.pixels.length > 0),
);

/** A press or a drag selects the point under the pointer. */
function follow({ offsetX: x, offsetY: y, buttons }: PointerEvent): void {
  hovered.value = nearestTo(pixels.value, { x, y }, REACH_PIXELS);
  if (buttons === 1) selected.value = hovered.value ?? selected.value;
}

function walk(event: KeyboardEvent): void {
  const heading = HEADINGS[event.key];
  if (!heading) return;
  event.preventDefault();
  selected.value = nextAlong(pixels.value, pixels.value[selected.value], heading) ?? selected.value;
}
</script>

<template>
  <div class="map-plot">
    <div
      ref="plot"
      :class="['plot', { pointing: hovered !== undefined }]"
      role="application"
      aria-label="Latent map: the arrow keys choose a point"
      tabindex="0"
      @pointerdown="follow"
      @pointermove="follow"
      @pointerleave="hovered = undefined"
      @keydown="walk"
    >
      <svg aria-hidden="true">
        <DirectionMarks v-for="group in groups" :key="group.direction" v-bind="group" />
        <circle
          v-if="hovered !== undefined"
          :cx="pixels[hovered].x"
          :cy="pixels[hovered].y"
          r="7"
        />
        <circle class="chosen" :cx="pixels[selected].x" :cy="pixels[selected].y" r="8" />
      </svg>
    </div>
    <div class="legend">
      <h3 class="muted">The grasps move</h3>
      <ul aria-label="Directions">
        <li v-for="{ direction, pixels: members } in groups" :key="direction" class="row">
          <svg width="12" height="12" viewBox="1 1 10 10" aria-hidden="true">
            <DirectionMarks :direction :pixels="KEY_MARK" />
          </svg>
          <span class="grow">{{ MARKS[direction].title }}</span>
          <span class="muted figures">{{ members.length }}</span>
        </li>
      </ul>
    </div>
  </div>
</template>

<style scoped>
.map-plot {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr) 156px;
  height: 100%;
}
.plot {
  touch-action: none;
}
.pointing {
  cursor: pointer;
}
.plot svg {
  display: block;
  width: 100%;
  height: 100%;
  pointer-events: none;
}
circle {
  fill: none;
  stroke: var(--text);
}
.chosen {
  stroke-width: 2.5;
}
.legend {
  padding: 8px 10px;
  overflow-y: auto;
  border-left: 1px solid var(--line);
}
h3 {
  font-weight: inherit;
}
li {
  height: 22px;
}
</style>
