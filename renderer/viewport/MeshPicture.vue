<script setup lang="ts">
import { computed, shallowRef, useTemplateRef, watchPostEffect } from 'vue';
import { type Box, boxAround } from '../../core/linalg/box.ts';
import { type Point } from '../../core/linalg/vector3.ts';
import { dimmed, shadedFacets } from '../../core/view/facets.ts';
import { HOME_VIEW } from '../../core/view/orbit-view.ts';
import { themeColor } from '../theme/theme.ts';
import { followDrag } from '../ui/pointer-drag.ts';
import PlaceRings from './PlaceRings.vue';

const props = defineProps<{
  label: string;
  positions: ArrayLike<number>;
  triangles: Uint32Array;
  /** What to frame, if not the mesh. */
  room?: Box;
  marks?: readonly Point[];
}>();

const SIZE = { width: 420, height: 300 };
/** A finer mesh takes too long to draw to follow the pointer, and its edges would be a blur. */
const MOST_LIVE_TRIANGLES = 6000;

const canvas = useTemplateRef<HTMLCanvasElement>('canvas');
const turned = shallowRef(HOME_VIEW.with(SIZE));
const framed = computed(() => {
  const { min, max } = props.room ?? boxAround(props.positions);
  return boxAround([min, max, ...(props.marks ?? [])].flat());
});
const view = computed(() => turned.value.framing(framed.value));
const isCoarse = computed(() => props.triangles.length / 3 <= MOST_LIVE_TRIANGLES);

watchPostEffect(() => {
  const context = canvas.value?.getContext('2d');
  if (!context) return;
  const color = themeColor('reference');
  Object.assign(context.canvas, {
    width: devicePixelRatio * SIZE.width,
    height: devicePixelRatio * SIZE.height,
  });
  context.scale(devicePixelRatio, devicePixelRatio);
  context.lineWidth = 0.6;
  context.lineJoin = 'round';
  for (const { corners, light } of shadedFacets(view.value, props.positions, props.triangles)) {
    context.beginPath();
    for (const { x, y } of corners) context.lineTo(x, y);
    context.closePath();
    context.fillStyle = dimmed(color, light);
    context.strokeStyle = dimmed(color, isCoarse.value ? 0.7 * light : light);
    context.fill();
    context.stroke();
  }
});

function orbit(press: PointerEvent): void {
  const start = turned.value;
  const turn = ({ clientX, clientY }: PointerEvent): void => {
    turned.value = start.turned(clientX - press.clientX, clientY - press.clientY);
  };
  followDrag(press, isCoarse.value ? { move: turn } : { end: turn });
}
</script>

<template>
  <div class="mesh-picture" role="img" :aria-label="label" @pointerdown.left.prevent="orbit">
    <canvas ref="canvas" />
    <svg :viewBox="`0 0 ${SIZE.width} ${SIZE.height}`">
      <PlaceRings :view :places="marks ?? []" />
    </svg>
  </div>
</template>

<style scoped>
.mesh-picture {
  position: relative;
  aspect-ratio: 420 / 300;
  border-radius: 6px;
  background: var(--viewport);
  cursor: grab;
  touch-action: none;
}
canvas,
svg {
  position: absolute;
  width: 100%;
  height: 100%;
}
</style>
