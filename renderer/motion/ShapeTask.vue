<script setup lang="ts">
import { computed } from 'vue';
import { TargetShape } from '../../core/control/shape-error.ts';
import { positionOf } from '../../core/linalg/vector3.ts';
import { boundarySides, nextCorner } from '../../core/mesh/topology.ts';
import { useProject } from '../project/project-store.ts';
import { formatNumber } from '../ui/format.ts';
import { linePath } from '../viewport/svg-paths.ts';
import { useViewport } from '../viewport/viewport-store.ts';
import { type ShownCloth, useShownCloth } from './shown-cloth.ts';

/** The task is to keep the shape that the cloth has in frame `from`. */
const props = defineProps<{ from: number; cloth: ShownCloth }>();
const [project, viewport] = [useProject(), useViewport()];

const atStart = useShownCloth(() => props.from);
const target = computed(() => {
  const { origin, frame, positions } = atStart.value;
  return origin !== 'start' && frame === props.from && positions
    ? new TargetShape(positions)
    : undefined;
});
const rim = computed(() => {
  const triangles = project.mesh?.triangles ?? [];
  return boundarySides(triangles).map((side) => [triangles[side], triangles[nextCorner(side)]]);
});
const outline = computed(() => {
  const [{ positions }, { view }] = [props.cloth, viewport];
  const placed = positions && target.value?.placedAt(positions);
  return (placed ? rim.value : [])
    .map((ends) => linePath(ends.map((vertex) => view.project(positionOf(placed ?? [], vertex)))))
    .join('');
});
const score = computed(() => {
  const { positions, frame } = props.cloth;
  if (!target.value || !positions) return 'not simulated yet';
  return frame < props.from
    ? `the task begins at frame ${props.from}`
    : `shape error ${formatNumber(Number(target.value.error(positions).toFixed(1)))} mm`;
});
</script>

<template>
  <svg class="overlay" aria-hidden="true"><path :d="outline" data-target-shape /></svg>
  <p class="row task figures"><span class="swatch" /> Target shape: {{ score }}</p>
</template>

<style scoped>
svg,
.task {
  pointer-events: none;
}
path {
  fill: none;
  stroke: var(--good);
  stroke-width: 2;
  stroke-linecap: round;
}
.task {
  position: absolute;
  top: 44px;
  right: 8px;
  padding: 5px 10px;
  border-radius: 6px;
  background: var(--panel);
}
.swatch {
  height: 2px;
  width: 14px;
  background: var(--good);
}
</style>
