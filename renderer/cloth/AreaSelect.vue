<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import { type Pixel, projectVertices } from '../../core/view/orbit-view.ts';
import { useProject } from '../project/project-store.ts';
import { followDrag } from '../ui/pointer-drag.ts';
import { dotsPath } from '../viewport/svg-paths.ts';
import { useViewport } from '../viewport/viewport-store.ts';
import { visibleVertices } from '../viewport/visible-vertices.ts';
import { type PickMode, usePicking } from './picking-store.ts';

const [project, viewport, picking] = [useProject(), useViewport(), usePicking()];
const pointer = shallowRef<Pixel>();
const sweep = shallowRef<{ from: Pixel; to: Pixel; mode: PickMode; caught: Pixel[] }>();

const box = computed(() => {
  if (picking.tool !== 'box' || !sweep.value) return undefined;
  const { from, to } = sweep.value;
  const [x, y] = [Math.min(from.x, to.x), Math.min(from.y, to.y)];
  return { x, y, width: Math.abs(to.x - from.x), height: Math.abs(to.y - from.y) };
});

const isInBox = ({ x, y }: Pixel, a: Pixel, b: Pixel): boolean =>
  (x - a.x) * (x - b.x) <= 0 && (y - a.y) * (y - b.y) <= 0;

/** By the whole stroke from a to b, since a quick hand skips many pixels between events. */
function isBrushed({ x, y }: Pixel, a: Pixel, b: Pixel): boolean {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const share = ((x - a.x) * dx + (y - a.y) * dy) / (dx * dx + dy * dy || 1);
  const within = Math.max(0, Math.min(1, share));
  return Math.hypot(a.x + within * dx - x, a.y + within * dy - y) <= picking.brushRadius;
}

function modeOf({ shiftKey, ctrlKey, metaKey }: PointerEvent): PickMode {
  if (ctrlKey || metaKey) return 'remove';
  return shiftKey ? 'add' : 'replace';
}

function select(press: PointerEvent): void {
  const [{ mesh }, { view }] = [project, viewport];
  if (!mesh) return;
  const projected = projectVertices(view, mesh.positions);
  const { pixels, depths } = projected;
  const reachable = viewport.wireframe
    ? [...pixels.keys()].filter((vertex) => depths[vertex] > 0)
    : visibleVertices(projected, mesh.triangles, view.orbit);
  const [from, mode] = [viewport.pixelOf(press), modeOf(press)];
  const caught = new Set<number>();

  function extend(event: PointerEvent): void {
    const [last, to] = [sweep.value?.to ?? from, viewport.pixelOf(event)];
    const isBox = picking.tool === 'box';
    if (isBox) caught.clear();
    for (const vertex of reachable) {
      const pixel = pixels[vertex];
      if (isBox ? isInBox(pixel, from, to) : isBrushed(pixel, last, to)) caught.add(vertex);
    }
    sweep.value = { from, to, mode, caught: Array.from(caught, (vertex) => pixels[vertex]) };
  }

  extend(press);
  followDrag(press, {
    move: extend,
    end(event) {
      extend(event);
      sweep.value = undefined;
      picking.pick([...caught], mode);
    },
    cancel: () => (sweep.value = undefined),
  });
}

/** With Alt, the press goes on to the camera. */
function press(event: PointerEvent): void {
  if (event.altKey) return;
  event.stopPropagation();
  select(event);
}
</script>

<template>
  <g
    @pointerdown.left="press"
    @pointermove="pointer = viewport.pixelOf($event)"
    @pointerleave="pointer = undefined"
  >
    <rect width="100%" height="100%" class="sheet" />
    <path v-if="sweep" :class="['caught', sweep.mode]" :d="dotsPath(sweep.caught)" />
    <rect v-if="box" v-bind="box" class="shape" />
    <circle
      v-if="picking.tool === 'brush' && pointer"
      class="shape"
      :cx="pointer.x"
      :cy="pointer.y"
      :r="picking.brushRadius"
    />
  </g>
</template>

<style scoped>
g {
  cursor: crosshair;
}
.sheet {
  fill: transparent;
}
.shape {
  fill: var(--text);
  fill-opacity: 0.08;
  stroke: var(--text);
  stroke-dasharray: 4 3;
}
.caught {
  stroke: var(--text);
  stroke-width: 7;
  stroke-linecap: round;
}
.caught.remove {
  stroke: var(--danger);
}
</style>
