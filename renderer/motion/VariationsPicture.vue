<script setup lang="ts">
import { computed } from 'vue';
import { positionOf } from '../../core/linalg/vector3.ts';
import { POSE_SIZE } from '../../core/scene/pose.ts';
import type { SequenceSpec } from '../../core/scene/schema.ts';
import PathsPicture from './PathsPicture.vue';
import { useTrack } from './track-store.ts';
import { sketchVariation } from './variation-sketch.ts';

const props = defineProps<{ source: SequenceSpec; variations: readonly SequenceSpec[] }>();
const shown = useTrack();

const MOST_DRAWN = 12;
const FRAMES_PER_POINT = 2;

const tracks = computed(() => {
  const { cloth, track } = shown;
  if (!cloth || !track) return [];
  const others = props.variations.slice(-MOST_DRAWN).map((sequence) => ({
    track: sketchVariation(sequence, track, cloth),
    color: sequence.role === 'test' ? 'learned' : 'reference',
  }));
  return [...others, { track: sketchVariation(props.source, track, cloth), color: 'text' }];
});
const paths = computed(() =>
  tracks.value.flatMap(({ track: { poses, frameCount, graspCount }, color }) =>
    Array.from({ length: graspCount }, (_, grasp) => ({
      color,
      points: Array.from({ length: Math.ceil(frameCount / FRAMES_PER_POINT) }, (_, at) =>
        positionOf(poses, at * FRAMES_PER_POINT * graspCount + grasp, POSE_SIZE),
      ),
    })),
  ),
);
</script>

<template>
  <PathsPicture label="The paths of the variations" :paths :height="150" />
  <p class="row muted">
    <span class="swatch" style="background: var(--text)" />This motion
    <span class="swatch" style="background: var(--reference)" />Train
    <span class="swatch" style="background: var(--learned)" />Test
  </p>
</template>

<style scoped>
.swatch:not(:first-child) {
  margin-left: 8px;
}
</style>
