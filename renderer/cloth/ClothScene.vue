<script setup lang="ts">
import { computed, ref } from 'vue';
import { positionOf } from '../../core/linalg/vector3.ts';
import { graspCenter } from '../../core/scene/grasps/grasp-poses.ts';
import { placedSurface } from '../../core/scene/obstacles/surface.ts';
import type { Pixel } from '../../core/view/orbit-view.ts';
import CameraMarks from '../cameras/CameraMarks.vue';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import { followDrag } from '../ui/pointer-drag.ts';
import ClothLayer from '../viewport/ClothLayer.vue';
import GraspMarkers from '../viewport/GraspMarkers.vue';
import HeldDots from '../viewport/HeldDots.vue';
import ObstacleLayer from '../viewport/ObstacleLayer.vue';
import { useObstacles } from '../viewport/obstacles-store.ts';
import { depthUnder, pickVertex } from '../viewport/pick-vertex.ts';
import PlaceRings from '../viewport/PlaceRings.vue';
import { useSelectedPoints, useSubject } from '../viewport/subject.ts';
import { dotsPath } from '../viewport/svg-paths.ts';
import ToolStrip from '../viewport/ToolStrip.vue';
import { useViewport } from '../viewport/viewport-store.ts';
import ViewportCaption from '../viewport/ViewportCaption.vue';
import AreaSelect from './AreaSelect.vue';
import GrainMarks from './GrainMarks.vue';
import { useMarkedPlaces } from './marked-places-store.ts';
import ObstacleGizmo from './ObstacleGizmo.vue';
import { usePicking } from './picking-store.ts';
import PickingCaption from './PickingCaption.vue';

/** On a finer mesh, picking at every move of the pointer would make it lag. */
const MOST_VERTICES_TO_HOVER = 10_000;

const [project, selection, viewport] = [useProject(), useSelection(), useViewport()];
const [obstacles, picking, marked] = [useObstacles(), usePicking(), useMarkedPlaces()];
useSubject({ moving: false });

const hovered = ref<number>();
const obstacleIndex = computed(() =>
  selection.part.kind === 'obstacle' ? selection.part.index : undefined,
);
const positions = computed(() => project.mesh?.positions ?? []);
const handles = computed(() =>
  project.grasps.map((grasp, index) => ({
    name: grasp.name,
    at: graspCenter(positions.value, grasp),
    isHand: project.scene.grasps[index].hand,
    isSelected: index === selection.graspIndex,
  })),
);
const tools = computed(() =>
  Object.fromEntries(
    ['click', 'box', 'brush'].map((tool) => [`edit.${tool}Tool`, picking.tool === tool]),
  ),
);

const pixelOf = (vertex: number): Pixel =>
  viewport.view.project(positionOf(positions.value, vertex));
const picked = computed(() => dotsPath(picking.vertices.map(pixelOf)));

useSelectedPoints(() => {
  const { part } = selection;
  if (picking.vertices.length > 0)
    return picking.vertices.map((vertex) => positionOf(positions.value, vertex));
  if (part.kind === 'cloth' || !project.mesh) return [];
  if (part.kind === 'grasp') {
    return project.grasps[part.index].vertices.map((vertex) => positionOf(positions.value, vertex));
  }
  return obstacles.shown.flatMap(({ index, box }) =>
    index === part.index ? [box.min, box.max] : [],
  );
});

/** The vertex or the obstacle under the pointer, whichever is in front. */
function thingUnder(event: PointerEvent): { vertex?: number; obstacle?: number } {
  const [{ mesh }, { view }, pixel] = [project, viewport, viewport.pixelOf(event)];
  const vertex = mesh && pickVertex(view, mesh.positions, mesh.triangles, pixel);
  let front: { vertex?: number; obstacle?: number } = { vertex };
  let frontDepth =
    vertex === undefined ? Infinity : view.depthOf(positionOf(positions.value, vertex));
  for (const { index, obstacle, surface } of obstacles.shown) {
    // A floor lies behind everything, and would take every click that is meant to deselect.
    if (obstacle.shape.kind === 'floor') continue;
    const depth = depthUnder(view, placedSurface(obstacle, surface, 0), surface.triangles, pixel);
    // A vertex of cloth that lies on an obstacle may be a little behind the point under the pointer.
    const isInFront = front.vertex === undefined ? depth < frontDepth : depth < 0.95 * frontDepth;
    if (isInFront) [front, frontDepth] = [{ obstacle: index }, depth];
  }
  return front;
}

function hover(event: PointerEvent): void {
  const isCheap = project.current.mesh.vertices <= MOST_VERTICES_TO_HOVER;
  const isFree = event.buttons === 0 && event.target === event.currentTarget;
  hovered.value = isCheap && isFree ? thingUnder(event).vertex : undefined;
}

function click(event: PointerEvent): void {
  const { vertex, obstacle } = thingUnder(event);
  if (vertex === undefined) {
    picking.pick([]);
    return selection.selectPart(
      obstacle === undefined ? { kind: 'cloth' } : { kind: 'obstacle', index: obstacle },
    );
  }
  if (obstacleIndex.value !== undefined) selection.selectPart({ kind: 'cloth' });
  if (event.shiftKey)
    return picking.pick([vertex], picking.vertices.includes(vertex) ? 'remove' : 'add');
  const holder = project.grasps.findIndex(({ vertices }) => vertices.includes(vertex));
  picking.pick(holder < 0 ? [vertex] : []);
  if (holder >= 0) selection.selectPart({ kind: 'grasp', index: holder });
}

function press(event: PointerEvent): void {
  const isOnHandle = (event.target as Element).hasAttribute('data-grasp');
  if (picking.tool !== 'click' || (isOnHandle && !event.shiftKey)) return;
  followDrag(event, { end: (release, moved) => moved || click(release) });
}
</script>

<template>
  <ClothLayer
    v-if="project.mesh"
    :positions="project.mesh.positions"
    color="reference"
    textured
    edges
  />
  <ObstacleLayer />
  <svg
    class="overlay"
    aria-hidden="true"
    @pointerdown.left="press"
    @pointermove="hover"
    @pointerleave="hovered = undefined"
  >
    <GrainMarks />
    <CameraMarks :positions :obstacles="obstacles.all" />
    <HeldDots
      v-for="({ name, vertices }, index) in project.grasps"
      :key="name"
      :pixels="vertices.map(pixelOf)"
      :selected="index === selection.graspIndex"
    />
    <circle
      v-if="hovered !== undefined"
      :cx="pixelOf(hovered).x"
      :cy="pixelOf(hovered).y"
      class="hovered"
      r="5"
    />
    <PlaceRings :view="viewport.view" :places="marked.places" />
    <GraspMarkers
      :grasps="handles"
      @select="selection.selectPart({ kind: 'grasp', index: $event })"
    />
    <path class="picked halo" :d="picked" />
    <path class="picked" :d="picked" />
    <AreaSelect v-if="picking.tool !== 'click'" />
    <ObstacleGizmo v-if="obstacleIndex !== undefined" :index="obstacleIndex" />
  </svg>
  <ToolStrip :tools />
  <ViewportCaption v-if="obstacleIndex !== undefined">
    Drag an arrow to move the obstacle, or a sphere's outline to resize it.
  </ViewportCaption>
  <PickingCaption v-else />
</template>

<style scoped>
.picked {
  stroke: var(--text);
  stroke-width: 7;
  stroke-linecap: round;
  pointer-events: none;
}
.picked.halo {
  stroke: var(--viewport);
  stroke-width: 11;
}
.hovered {
  fill: none;
  stroke: var(--text);
  stroke-width: 2;
  pointer-events: none;
}
</style>
