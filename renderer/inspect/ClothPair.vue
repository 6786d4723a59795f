<script setup lang="ts">
import { computed } from 'vue';
import { along, type Point } from '../../core/linalg/vector3.ts';
import { graspCenter } from '../../core/scene/grasps/grasp-poses.ts';
import { useSequence } from '../playback/sequence-store.ts';
import { useProject } from '../project/project-store.ts';
import ClothLayer from '../viewport/ClothLayer.vue';
import { markersOnTrack } from '../viewport/grasp-markers.ts';
import GraspMarkers from '../viewport/GraspMarkers.vue';
import ObstacleLayer from '../viewport/ObstacleLayer.vue';
import { useSubject } from '../viewport/subject.ts';
import { useViewport } from '../viewport/viewport-store.ts';
import type { Positions } from '../coloring/vertex-measures.ts';

const props = defineProps<{
  reference?: Positions;
  learned?: Positions;
  referenceLevels?: Float32Array;
  learnedLevels?: Float32Array;
  /** Side by side. Otherwise the reference lies over the learned cloth, see-through. */
  apart: boolean;
  /** Of the selected sequence, for the obstacles and the grasps that have let go. */
  frame?: number;
}>();

const [project, sequence, viewport] = [useProject(), useSequence(), useViewport()];
useSubject({ moving: true, copies: () => (props.apart ? 2 : 1) });

/** Apart across the screen, so that neither hides the other as the camera orbits. */
const places = computed(() =>
  (props.apart ? [-0.5, 0.5] : [0]).map((side): Point =>
    along([0, 0, 0], viewport.view.right, side * viewport.spacing),
  ),
);
const cloths = computed(() => {
  const { reference, learned, referenceLevels, learnedLevels } = props;
  const ghost = !props.apart && learned !== undefined;
  // Beside a colour map, blue would read as a value.
  const color = learnedLevels ? 'provisional' : 'reference';
  return (
    [
      { positions: reference, color, ghost, levels: ghost ? undefined : referenceLevels },
      { positions: learned, color: 'learned', ghost: false, levels: learnedLevels },
    ] as const
  ).flatMap(({ positions, ...look }, side) =>
    positions && positions.length === project.mesh?.positions.length
      ? [{ side, layer: { ...look, positions, offset: places.value[side] ?? places.value[0] } }]
      : [],
  );
});
const handles = computed(() => {
  const { frame } = props;
  const onTrack =
    frame === undefined ? [] : markersOnTrack(project.scene.grasps, sequence.track, frame);
  return cloths.value
    .filter(({ layer }) => !layer.ghost)
    .flatMap(({ layer: { positions, offset } }) =>
      project.grasps.map((grasp, index) => {
        const marker = onTrack.at(index);
        const at = marker?.isOpen ? marker.at : graspCenter(positions, grasp);
        return { ...marker, name: undefined, at: along(at, offset) };
      }),
    );
});
</script>

<template>
  <template v-if="project.mesh">
    <ClothLayer v-for="{ side, layer } in cloths" :key="side" v-bind="layer" />
  </template>
  <template v-for="(offset, side) in places" :key="side">
    <ObstacleLayer :frame :offset of-sequence />
  </template>
  <svg class="overlay" aria-hidden="true"><GraspMarkers :grasps="handles" /></svg>
</template>
