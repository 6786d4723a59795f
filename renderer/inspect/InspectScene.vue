<script setup lang="ts">
import { computed, ref } from 'vue';
import { rmsMillimetres, sumOfSquaredErrors } from '../../core/metrics/rms.ts';
import { usePlayback } from '../playback/playback-store.ts';
import { useSequence } from '../playback/sequence-store.ts';
import { useLatest } from '../playback/use-latest.ts';
import { useProject } from '../project/project-store.ts';
import { formatNumber } from '../ui/format.ts';
import ClothLayer from '../viewport/ClothLayer.vue';
import GraspMarkers from '../viewport/GraspMarkers.vue';
import ObstacleLayer from '../viewport/ObstacleLayer.vue';
import { useSubject } from '../viewport/subject.ts';
import { along, type Point } from '../viewport/vectors.ts';
import ViewportCaption from '../viewport/ViewportCaption.vue';
import { useViewport } from '../viewport/viewport-store.ts';
import { useModel } from './model-store.ts';

const [project, playback, sequence] = [useProject(), usePlayback(), useSequence()];
const [model, viewport] = [useModel(), useViewport()];

/** Counts the slices of a rollout that is still catching up with the playhead. */
const slices = ref(0);
const shown = useLatest(
  () => [model.rollout, playback.frame, sequence.key, sequence.storedFrames, slices.value],
  async () => {
    if (!model.rollout) {
      const { frame } = playback;
      return { frame, learned: undefined, reference: await sequence.referenceAt(frame) };
    }
    const { frame, positions } = model.rollout.towards(playback.frame);
    const lastOfTrack = (sequence.track?.frameCount ?? 0) - 1;
    if (frame < Math.min(playback.frame, lastOfTrack)) setTimeout(() => slices.value++);
    return { frame, learned: positions, reference: await sequence.referenceAt(frame) };
  },
);

const spacing = useSubject({ moving: true, copies: () => (model.obstacle ? 1 : 2) });
const copies = computed(() => {
  const { reference, learned } = shown.value ?? {};
  // Apart across the screen, so that neither hides the other as the camera orbits.
  const aside = (side: number): Point =>
    along([0, 0, 0], viewport.view.right, (side * spacing.value) / 2);
  const alone = reference ?? project.mesh?.positions;
  if (!learned) return [{ color: 'reference', offset: aside(0), positions: alone }];
  return [
    { color: 'reference', offset: aside(-1), positions: reference },
    { color: 'learned', offset: aside(1), positions: learned },
  ].filter(({ positions }) => positions);
});
const handles = computed(() => {
  const grasps = shown.value ? sequence.graspsAt(shown.value.frame) : [];
  return copies.value.flatMap(({ offset }) => grasps.map((at) => ({ at: along(at, offset) })));
});

const errorInMillimetres = computed(() => {
  const { learned, reference } = shown.value ?? {};
  if (!learned || !reference) return undefined;
  return rmsMillimetres(sumOfSquaredErrors(learned, reference), learned.length);
});
</script>

<template>
  <template v-for="{ color, offset, positions } in copies" :key="color">
    <ClothLayer
      v-if="project.mesh && positions"
      :triangles="project.mesh.triangles"
      :positions
      :color
      :offset
    />
    <ObstacleLayer v-for="(obstacle, at) in project.scene.obstacles" :key="at" :obstacle :offset />
  </template>
  <svg class="overlay" aria-hidden="true"><GraspMarkers :grasps="handles" /></svg>
  <ViewportCaption v-if="model.obstacle">{{ model.obstacle }}</ViewportCaption>
  <ViewportCaption v-else-if="shown?.learned" class="row">
    <span class="swatch" style="background: var(--reference)" /> Reference
    <template v-if="!shown.reference">(not simulated)</template>
    <template v-else-if="sequence.isOutOfDate">(out of date)</template>
    <span class="swatch apart" style="background: var(--learned)" /> Learned
    <span v-if="errorInMillimetres !== undefined" class="muted figures apart">
      RMS error at frame {{ shown.frame }}: {{ formatNumber(errorInMillimetres) }} mm
    </span>
  </ViewportCaption>
  <ViewportCaption v-else>Loading the model…</ViewportCaption>
</template>

<style scoped>
.apart {
  margin-left: 8px;
}
</style>
