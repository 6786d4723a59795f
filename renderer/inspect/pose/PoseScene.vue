<script setup lang="ts">
import { computed } from 'vue';
import { useProject } from '../../project/project-store.ts';
import ObstacleLayer from '../../viewport/ObstacleLayer.vue';
import { useSubject } from '../../viewport/subject.ts';
import ViewportCaption from '../../viewport/ViewportCaption.vue';
import DragHandle from '../DragHandle.vue';
import LearnedLayer from '../LearnedLayer.vue';
import { useVertexClick } from '../use-vertex-click.ts';
import { usePose } from './pose-store.ts';

const [project, posing] = [useProject(), usePose()];
const frames = computed(() => (posing.pose ? [posing.pose.positions] : []));
useSubject({ moving: true });

const holdOnClick = useVertexClick(
  () => posing.pose?.positions,
  (vertex) => (vertex === undefined ? (posing.selected = vertex) : posing.hold(vertex)),
);
</script>

<template>
  <LearnedLayer :frames />
  <ObstacleLayer />
  <svg class="overlay" role="group" aria-label="Handles" @pointerdown.left="holdOnClick">
    <DragHandle
      v-for="{ vertex, at } in posing.holds"
      :key="vertex"
      :label="`Move vertex ${project.mesh?.sourceVertex[vertex]}`"
      :at
      :selected="vertex === posing.selected"
      @grab="posing.selected = vertex"
      @move="posing.move(vertex, $event)"
    />
  </svg>
  <ViewportCaption>
    {{ posing.problem ?? 'Click the cloth to hold a vertex, then drag it.' }}
    <span v-if="project.scene.obstacles.length > 0" class="muted"
      >A pose ignores the obstacles.</span
    >
  </ViewportCaption>
</template>
