<script setup lang="ts">
import { computed } from 'vue';
import { along, centroid, positionOf } from '../../core/linalg/vector3.ts';
import { triangleAreas } from '../../core/mesh/measure.ts';
import { useProject } from '../project/project-store.ts';
import { linePath } from '../viewport/svg-paths.ts';
import { useViewport } from '../viewport/viewport-store.ts';
import { useGrain } from './grain-store.ts';

const MOST_MARKS = 250;
/** Its multiples fall evenly, and never in step with a grid's rows. */
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

const [project, viewport, grain] = [useProject(), useViewport(), useGrain()];

const strokes = computed(() => {
  const [{ mesh }, { warp }] = [project, grain];
  if (!mesh || !warp) return [];
  const areas = triangleAreas(mesh);
  const count = Math.min(MOST_MARKS, areas.length);
  const reach = 0.3 * Math.sqrt(areas.reduce((sum, area) => sum + area, 0) / count);
  return Array.from({ length: count }, (_, mark) => {
    const triangle =
      count < MOST_MARKS ? mark : Math.floor(((mark * GOLDEN_RATIO) % 1) * areas.length);
    const middle = centroid(
      positionOf(mesh.triangles, triangle).map((at) => positionOf(mesh.positions, at)),
    );
    return [-reach, reach].map((amount) => along(middle, positionOf(warp, triangle), amount));
  });
});
const path = computed(() =>
  strokes.value.map((ends) => linePath(ends.map((end) => viewport.view.project(end)))).join(''),
);
</script>

<template>
  <path v-if="grain.isShown" class="grain-marks" :d="path" />
</template>

<style scoped>
.grain-marks {
  stroke: var(--on-accent);
  stroke-width: 2;
  stroke-linecap: round;
  pointer-events: none;
}
</style>
