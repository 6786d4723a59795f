<script setup lang="ts">
import { computed } from 'vue';
import { type GraspTrack, POSE_SIZE } from '../../core/scene/grasp-poses.ts';
import { motionContext, sampleMotion, samplePath } from '../../core/scene/motion.ts';
import { AT_REST, type MotionPath } from '../../core/scene/motions/path.ts';
import { variedPath } from '../../core/scene/motions/variation.ts';
import type { SequenceSpec } from '../../core/scene/schema.ts';
import { minus, pointAt } from '../viewport/vectors.ts';
import PathsPicture from './PathsPicture.vue';
import { useTrack } from './track-store.ts';

const props = defineProps<{ source: SequenceSpec; variations: readonly SequenceSpec[] }>();
const shown = useTrack();

const MOST_DRAWN = 12;
const MOST_FRAMES = 900;
const FRAMES_PER_POINT = 2;

/** A sampled motion stands in for its source, which may be a file or a script. */
function replayed({ poses, frameCount, graspCount }: GraspTrack, frameRate: number): MotionPath {
  return (time, grasp) => {
    const frame = Math.min(frameCount - 1, Math.round(time * frameRate));
    const [now, rest] = [frame, 0].map((at) => pointAt(poses, at * graspCount + grasp, POSE_SIZE));
    return { ...AT_REST, offset: minus(now, rest) };
  };
}

const tracks = computed(() => {
  const { cloth, track } = shown;
  if (!cloth || !track) return [];
  const frames = Math.min(MOST_FRAMES, props.source.frames);
  const context = motionContext({ ...props.source, frames }, cloth);
  const path = replayed(track, cloth.frameRate);
  const others = props.variations.slice(-MOST_DRAWN).map((sequence) => ({
    track: sequence.variation
      ? samplePath(variedPath(path, sequence.variation, context), context)
      : sampleMotion({ ...sequence, frames }, cloth),
    color: sequence.role === 'test' ? 'learned' : 'reference',
  }));
  return [...others, { track: samplePath(path, context), color: 'text' }];
});
const paths = computed(() =>
  tracks.value.flatMap(({ track: { poses, frameCount, graspCount }, color }) =>
    Array.from({ length: graspCount }, (_, grasp) => ({
      color,
      points: Array.from({ length: Math.ceil(frameCount / FRAMES_PER_POINT) }, (_, at) =>
        pointAt(poses, at * FRAMES_PER_POINT * graspCount + grasp, POSE_SIZE),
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
