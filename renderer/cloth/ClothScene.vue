<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import type { Vector3 } from '../../core/mesh/triangle-mesh.ts';
import { graspCenter } from '../../core/scene/grasp-poses.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import { followDrag } from '../ui/pointer-drag.ts';
import ClothLayer from '../viewport/ClothLayer.vue';
import GraspMarkers from '../viewport/GraspMarkers.vue';
import MoveGizmo from '../viewport/MoveGizmo.vue';
import ObstacleLayer from '../viewport/ObstacleLayer.vue';
import { pickVertex } from '../viewport/pick-vertex.ts';
import { useSubject } from '../viewport/subject.ts';
import { pointAt, toMillimetre } from '../viewport/vectors.ts';
import ViewportCaption from '../viewport/ViewportCaption.vue';
import { useViewport } from '../viewport/viewport-store.ts';
import { addGrasp, changeGrasp, changeObstacle } from './cloth-edits.ts';

/** On a finer mesh, picking at every move of the pointer would make it lag. */
const MOST_VERTICES_TO_HOVER = 10_000;

const [project, selection, viewport] = [useProject(), useSelection(), useViewport()];
useSubject({ moving: false });

const hovered = ref<number>();
const draggedTo = shallowRef<Vector3>();
const obstacleIndex = computed(() =>
  selection.part.kind === 'obstacle' ? selection.part.index : undefined,
);
const obstacles = computed(() =>
  project.scene.obstacles.map((obstacle, at) =>
    at === obstacleIndex.value
      ? { ...obstacle, center: draggedTo.value ?? obstacle.center }
      : obstacle,
  ),
);
const positions = computed(() => project.mesh?.positions ?? []);
const handles = computed(() =>
  project.grasps.map((grasp) => ({ name: grasp.name, at: graspCenter(positions.value, grasp) })),
);

function placeOf(vertex: number): { cx: number; cy: number } {
  const { x, y } = viewport.view.project(pointAt(positions.value, vertex));
  return { cx: x, cy: y };
}

function vertexUnder(event: PointerEvent): number | undefined {
  const { mesh } = project;
  return mesh && pickVertex(viewport.view, mesh.positions, mesh.triangles, viewport.pixelOf(event));
}

function hover(event: PointerEvent): void {
  const isCheap = project.current.mesh.vertices <= MOST_VERTICES_TO_HOVER;
  const isFree = event.buttons === 0 && event.target === event.currentTarget;
  hovered.value = isCheap && isFree ? vertexUnder(event) : undefined;
}

async function click(event: PointerEvent): Promise<void> {
  const vertex = vertexUnder(event);
  if (vertex === undefined || !project.mesh) return selection.selectPart({ kind: 'cloth' });
  const source = project.mesh.sourceVertex[vertex];
  const holder = project.grasps.findIndex(({ vertices }) => vertices.includes(vertex));
  const index = selection.graspIndex;

  if (event.shiftKey && index !== undefined && (holder === index || holder < 0)) {
    const { name, vertices } = project.scene.grasps[index];
    const others = vertices.filter((_, at) => project.grasps[index].vertices[at] !== vertex);
    await project.edit(changeGrasp(name, { vertices: holder < 0 ? [...others, source] : others }));
  } else if (holder >= 0) {
    selection.selectPart({ kind: 'grasp', index: holder });
  } else if (await project.edit(addGrasp(source))) {
    selection.selectPart({ kind: 'grasp', index: project.scene.grasps.length - 1 });
  }
}

function press(event: PointerEvent): void {
  const isOnHandle = (event.target as Element).hasAttribute('data-grasp');
  if (isOnHandle && !event.shiftKey) return;
  followDrag(event, { end: (release, moved) => void (moved || click(release)) });
}

async function moveObstacle(index: number, to: Vector3): Promise<void> {
  await project.edit(changeObstacle(index, { center: toMillimetre(to) }));
  draggedTo.value = undefined;
}
</script>

<template>
  <ClothLayer
    v-if="project.mesh"
    :triangles="project.mesh.triangles"
    :positions="project.mesh.positions"
    color="reference"
    edges
  />
  <ObstacleLayer v-for="(obstacle, at) in obstacles" :key="at" :obstacle />
  <svg
    class="overlay"
    aria-hidden="true"
    @pointerdown.left="press"
    @pointermove="hover"
    @pointerleave="hovered = undefined"
  >
    <circle
      v-for="vertex in project.grasps.flatMap(({ vertices }) => vertices)"
      :key="vertex"
      v-bind="placeOf(vertex)"
      class="held"
      r="3"
    />
    <circle v-if="hovered !== undefined" v-bind="placeOf(hovered)" class="hovered" r="5" />
    <GraspMarkers
      :grasps="handles"
      :selected="selection.graspIndex"
      @select="selection.selectPart({ kind: 'grasp', index: $event })"
    />
    <MoveGizmo
      v-if="obstacleIndex !== undefined"
      :at="obstacles[obstacleIndex].center"
      @preview="draggedTo = $event"
      @commit="moveObstacle(obstacleIndex, $event)"
    />
  </svg>
  <ViewportCaption v-if="obstacleIndex !== undefined">
    Drag an arrow to move the sphere.
  </ViewportCaption>
  <ViewportCaption v-else>
    Click a vertex to hold the cloth there.
    <span v-if="selection.graspIndex !== undefined" class="muted">
      Shift-click adds a vertex to the selected grasp, or takes it out.
    </span>
  </ViewportCaption>
</template>

<style scoped>
.held {
  fill: var(--grasp);
  pointer-events: none;
}
.hovered {
  fill: none;
  stroke: var(--grasp);
  stroke-width: 2;
  pointer-events: none;
}
</style>
