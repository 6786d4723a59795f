<script setup lang="ts">
import { computed } from 'vue';
import { useDraft } from '../project/draft-store.ts';
import { useProject } from '../project/project-store.ts';
import type { SceneEdit } from '../project/scene-edit.ts';
import { followHandle } from '../viewport/handle-drag.ts';
import MoveGizmo from '../viewport/MoveGizmo.vue';
import type { Pixel } from '../viewport/orbit-view.ts';
import { along, type Point, toMillimetre } from '../viewport/vectors.ts';
import { useViewport } from '../viewport/viewport-store.ts';
import { changeObstacle } from './cloth-edits.ts';

const props = defineProps<{ index: number }>();
const [project, draft, viewport] = [useProject(), useDraft(), useViewport()];

const LEAST_RADIUS = 0.001;

const sphere = computed(() => draft.scene.obstacles[props.index]);
const outline = computed(() => {
  const { center, radius } = sphere.value;
  const { x: cx, y: cy } = viewport.view.project(center);
  return { cx, cy, r: Math.max(0, radius / viewport.view.metresPerPixel(center)) };
});

function moved(shift: Point): SceneEdit {
  const { center } = project.scene.obstacles[props.index];
  return changeObstacle(props.index, { center: toMillimetre(along(center, shift)) });
}

function resize(press: PointerEvent): void {
  const [{ cx, cy }, { center, radius }] = [outline.value, sphere.value];
  const reach = ({ x, y }: Pixel): number =>
    Math.hypot(x - cx, y - cy) * viewport.view.metresPerPixel(center);
  const read = (from: Pixel, to: Pixel): SceneEdit => {
    const [wanted] = toMillimetre([radius + reach(to) - reach(from)]);
    return changeObstacle(props.index, { radius: Math.max(LEAST_RADIUS, wanted) });
  };
  followHandle(press, read, draft);
}
</script>

<template>
  <g class="resize" @pointerdown.left.stop="resize">
    <circle v-bind="outline" stroke="transparent" stroke-width="10" />
    <circle v-bind="outline" stroke="var(--text)" stroke-dasharray="4 3" />
    <rect
      data-gizmo="radius"
      :x="outline.cx - outline.r - 4"
      :y="outline.cy - 4"
      width="8"
      height="8"
    />
  </g>
  <MoveGizmo
    :at="sphere.center"
    @preview="draft.preview($event && moved($event))"
    @commit="draft.commit(moved($event))"
  />
</template>

<style scoped>
.resize {
  fill: none;
  cursor: ew-resize;
}
rect {
  fill: var(--text);
  stroke: var(--viewport);
}
</style>
