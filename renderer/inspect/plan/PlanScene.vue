<script setup lang="ts">
import { computed } from 'vue';
import { positionOf } from '../../../core/linalg/vector3.ts';
import { graspCenter } from '../../../core/scene/grasps/grasp-poses.ts';
import { useProject } from '../../project/project-store.ts';
import GraspMarkers from '../../viewport/GraspMarkers.vue';
import ObstacleLayer from '../../viewport/ObstacleLayer.vue';
import { useSubject } from '../../viewport/subject.ts';
import { linePath } from '../../viewport/svg-paths.ts';
import { useViewport } from '../../viewport/viewport-store.ts';
import ViewportCaption from '../../viewport/ViewportCaption.vue';
import DragHandle from '../DragHandle.vue';
import LearnedLayer from '../LearnedLayer.vue';
import { useVertexClick } from '../use-vertex-click.ts';
import { usePlan } from './plan-store.ts';

const [project, viewport, planning] = [useProject(), useViewport(), usePlan()];
const frames = computed(() => (planning.shape ? [planning.shape] : []));
const frame = computed(() => Math.round(planning.time * project.scene.frameRate));
const grasps = computed(() =>
  frames.value.flatMap((shape) =>
    project.grasps.map((grasp) => ({ at: graspCenter(shape, grasp) })),
  ),
);
useSubject({ moving: true });

const addOnClick = useVertexClick(
  () => planning.shape,
  (vertex) => (vertex === undefined ? planning.select(vertex) : planning.add(vertex)),
);

/** From each target to its vertex. */
const leashes = computed(() => {
  const [{ shape, targets }, { view }] = [planning, viewport];
  return (shape ? targets : [])
    .map(({ vertex, at }) => [positionOf(shape ?? [], vertex), at])
    .map((ends) => linePath(ends.map((end) => view.project(end))))
    .join('');
});
</script>

<template>
  <LearnedLayer :frames :frame />
  <ObstacleLayer :frame />
  <svg class="overlay" role="group" aria-label="Targets" @pointerdown.left="addOnClick">
    <GraspMarkers :grasps />
    <path class="leashes" :d="leashes" />
    <DragHandle
      v-for="({ vertex, time, at }, index) in planning.targets"
      :key="index"
      :label="`Target of vertex ${project.mesh?.sourceVertex[vertex]} at ${time} s`"
      :text="`${time} s`"
      :at
      hollow
      :selected="index === planning.selected"
      @grab="planning.select(index)"
      @move="planning.change(index, { at: $event })"
    />
  </svg>
  <ViewportCaption>
    The cloth after {{ planning.time }} s, if no grasp moves. Click a vertex, then drag it to its
    target.
  </ViewportCaption>
</template>

<style scoped>
.leashes {
  fill: none;
  stroke: var(--grasp);
  stroke-width: 1.5;
  stroke-dasharray: 4 3;
}
</style>
