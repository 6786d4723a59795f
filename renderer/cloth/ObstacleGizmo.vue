<script setup lang="ts">
import { computed } from 'vue';
import { along, type Point, toMillimetre } from '../../core/linalg/vector3.ts';
import type { Pixel } from '../../core/view/orbit-view.ts';
import { useDraft } from '../project/draft-store.ts';
import { useProject } from '../project/project-store.ts';
import type { SceneEdit } from '../project/scene-edit.ts';
import { followHandle } from '../viewport/handle-drag.ts';
import MoveGizmo from '../viewport/MoveGizmo.vue';
import { useObstacles } from '../viewport/obstacles-store.ts';
import { useViewport } from '../viewport/viewport-store.ts';
import { changeObstacle } from './cloth-edits.ts';

const props = defineProps<{ index: number }>();
const [project, draft, viewport] = [useProject(), useDraft(), useViewport()];

const LEAST_RADIUS = 0.001;

const obstacles = useObstacles();
const obstacle = computed(() => draft.scene.obstacles[props.index]);
const outline = computed(() => {
  if (obstacle.value.kind !== 'sphere') return undefined;
  const { center, radius } = obstacle.value;
  const { x: cx, y: cy } = viewport.view.project(center);
  return { cx, cy, r: Math.max(0, radius / viewport.view.metresPerPixel(center)) };
});

function moved(shift: Point): SceneEdit {
  const stored = project.scene.obstacles[props.index];
  const center = toMillimetre(along(obstacles.handleOf(stored), shift));
  return changeObstacle(props.index, stored.kind === 'floor' ? { height: center[2] } : { center });
}

function resize(press: PointerEvent): void {
  if (!outline.value || obstacle.value.kind !== 'sphere') return;
  const [{ cx, cy }, { center, radius }] = [outline.value, obstacle.value];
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
  <g
    v-if="outline && obstacle.motion?.relative !== false"
    class="resize"
    @pointerdown.left.stop="resize"
  >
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
    v-if="obstacle.motion?.relative !== false"
    :at="obstacles.handleOf(obstacle)"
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
