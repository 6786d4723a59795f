<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue';
import type { Vector3 } from '../../core/mesh/triangle-mesh.ts';
import { usePlayback } from '../playback/playback-store.ts';
import { useSequence } from '../playback/sequence-store.ts';
import { useLatest } from '../playback/use-latest.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import ClothLayer from '../viewport/ClothLayer.vue';
import GraspMarkers from '../viewport/GraspMarkers.vue';
import MoveGizmo from '../viewport/MoveGizmo.vue';
import ObstacleLayer from '../viewport/ObstacleLayer.vue';
import { useSubject } from '../viewport/subject.ts';
import { along, minus, type Point } from '../viewport/vectors.ts';
import ViewportCaption from '../viewport/ViewportCaption.vue';
import GraspPaths from './GraspPaths.vue';
import { useKeying } from './keying-store.ts';

const [project, selection, playback] = [useProject(), useSelection(), usePlayback()];
const [sequence, keying] = [useSequence(), useKeying()];
useSubject({ moving: true });

const simulated = useLatest(
  () => [sequence.key, sequence.storedFrames, playback.frame],
  () => sequence.referenceAt(playback.frame),
);

const draggedTo = shallowRef<Vector3>();
const grasps = computed(() => {
  const points = sequence.graspsAt(playback.frame);
  return points.map((at, index) => {
    const { name } = project.scene.grasps[index];
    return { name, at, isKeyed: keying.place.grasps.includes(name) };
  });
});
const pivot = computed(() => {
  const keyed = grasps.value.filter(({ isKeyed }) => isKeyed);
  return keyed.reduce((sum: Point, { at }) => along(sum, at, 1 / keyed.length), [0, 0, 0]);
});
const shift = computed(() => minus(draggedTo.value ?? pivot.value, pivot.value));
const handles = computed(() =>
  grasps.value.map(({ name, at, isKeyed }) => ({
    name,
    at: isKeyed ? along(at, shift.value) : at,
  })),
);

// The handles stay where they were dropped until the new track has come.
watch([() => sequence.track, () => playback.frame], () => (draggedTo.value = undefined));

async function drop(to: Vector3): Promise<void> {
  if (!(await keying.setKey(minus(to, pivot.value)))) draggedTo.value = undefined;
}

const caption = computed(() => {
  if (!selection.sequence) return 'Add a sequence to give the grasps a motion.';
  if (selection.step === 'motion' && keying.keys?.length === 0) {
    return keying.obstacle ?? 'Drag an arrow to set a key at this frame.';
  }
  if (!simulated.value) return 'Not simulated yet: the cloth is shown at rest.';
  return sequence.isOutOfDate ? 'Out of date: these frames were made before an edit.' : undefined;
});
</script>

<template>
  <ClothLayer
    v-if="project.mesh"
    :triangles="project.mesh.triangles"
    :positions="simulated ?? project.mesh.positions"
    :color="simulated && sequence.isOutOfDate ? 'obstacle' : 'reference'"
  />
  <ObstacleLayer v-for="(obstacle, at) in project.scene.obstacles" :key="at" :obstacle />
  <svg class="overlay" aria-hidden="true">
    <GraspPaths />
    <GraspMarkers
      :grasps="handles"
      :selected="selection.graspIndex"
      @select="selection.selectPart({ kind: 'grasp', index: $event })"
    />
    <MoveGizmo
      v-if="!keying.obstacle && !playback.isPlaying && grasps.length > 0"
      :at="draggedTo ?? pivot"
      @preview="draggedTo = $event"
      @commit="drop"
    />
  </svg>
  <ViewportCaption v-if="caption">{{ caption }}</ViewportCaption>
</template>
