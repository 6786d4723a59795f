<script setup lang="ts">
import { computed } from 'vue';
import { boxAround, boxCenter, boxSides } from '../../core/linalg/box.ts';
import { dot, type Point } from '../../core/linalg/vector3.ts';
import { HOME_VIEW } from '../../core/view/orbit-view.ts';
import { dotsPath, linePath } from '../viewport/svg-paths.ts';

const props = defineProps<{
  label: string;
  height: number;
  /** Each with a colour token of the theme. */
  paths: readonly { readonly points: readonly Point[]; readonly color: string }[];
}>();

const WIDTH = 400;
const MARGIN = 12;

const drawn = computed(() => {
  const { right, up } = HOME_VIEW;
  const flat = props.paths.map(({ points }) =>
    points.map((point): Point => [dot(point, right), -dot(point, up), 0]),
  );
  const room = boxAround(flat.flat(2));
  const [[width, height], middle] = [boxSides(room), boxCenter(room)];
  const scale = Math.min((WIDTH - 2 * MARGIN) / width, (props.height - 2 * MARGIN) / height, 1e6);
  return flat.map((points, at) => {
    const pixels = points.map(([x, y]) => ({
      x: WIDTH / 2 + scale * (x - middle[0]),
      y: props.height / 2 + scale * (y - middle[1]),
    }));
    return {
      stroke: `var(--${props.paths[at].color})`,
      line: linePath(pixels),
      start: dotsPath([pixels[0]]),
    };
  });
});
</script>

<template>
  <svg :viewBox="`0 0 ${WIDTH} ${height}`" role="img" :aria-label="label">
    <g v-for="({ stroke, line, start }, at) in drawn" :key="at" :stroke>
      <path :d="line" stroke-opacity="0.75" />
      <path :d="start" stroke-width="7" />
    </g>
  </svg>
</template>

<style scoped>
svg {
  border-radius: 6px;
  background: var(--viewport);
  fill: none;
  stroke-linecap: round;
  stroke-linejoin: round;
}
</style>
