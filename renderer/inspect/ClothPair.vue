<script setup lang="ts">
import { computed } from 'vue';
import { along, type Point } from '../../core/linalg/vector3.ts';
import { graspCenter } from '../../core/scene/grasps/grasp-poses.ts';
import { useProject } from '../project/project-store.ts';
import ClothLayer from '../viewport/ClothLayer.vue';
import GraspMarkers from '../viewport/GraspMarkers.vue';
import ObstacleLayer from '../viewport/ObstacleLayer.vue';
import { useSubject } from '../viewport/subject.ts';
import { useViewport } from '../viewport/viewport-store.ts';
import type { Positions } from './vertex-measures.ts';

const props = defineProps<{
  reference?: Positions;
  learned?: Positions;
  referenceColors?: Float32Array;
  learnedColors?: Float32Array;
  /** Side by side. Otherwise the reference lies over the learned cloth, see-through. */
  apart: boolean;
  /** Of the obstacles. */
  frame?: number;
}>();

const [project, viewport] = [useProject(), useViewport()];
const spacing = useSubject({ moving: true, copies: () => (props.apart ? 2 : 1) });

/** Apart across the screen, so that neither hides the other as the camera orbits. */
const places = computed(() =>
  (props.apart ? [-0.5, 0.5] : [0]).map((side): Point =>
    along([0, 0, 0], viewport.view.right, side * spacing.value),
  ),
);
const cloths = computed(() => {
  const { reference, learned, referenceColors, learnedColors } = props;
  const ghost = !props.apart && learned !== undefined;
  // Beside a colour map, blue would read as a value.
  const color = learnedColors ? 'obstacle' : 'reference';
  return [
    { positions: reference, color, ghost, colors: ghost ? undefined : referenceColors },
    { positions: learned, color: 'learned', ghost: false, colors: learnedColors },
  ].flatMap(({ positions, ...look }, side) =>
    positions && positions.length === project.mesh?.positions.length
      ? [{ side, layer: { ...look, positions, offset: places.value[side] ?? places.value[0] } }]
      : [],
  );
});
const handles = computed(() =>
  cloths.value
    .filter(({ layer }) => !layer.ghost)
    .flatMap(({ layer: { positions, offset } }) =>
      project.grasps.map((grasp) => ({ at: along(graspCenter(positions, grasp), offset) })),
    ),
);
</script>

<template>
  <template v-if="project.mesh">
    <ClothLayer
      v-for="{ side, layer } in cloths"
      :key="side"
      :triangles="project.mesh.triangles"
      v-bind="layer"
    />
  </template>
  <template v-for="(offset, side) in places" :key="side">
    <ObstacleLayer :frame :offset of-sequence />
  </template>
  <svg class="overlay" aria-hidden="true"><GraspMarkers :grasps="handles" /></svg>
</template>
