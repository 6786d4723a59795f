<script setup lang="ts">
import { computed } from 'vue';
import { AXES, subtract, type Point, positionOf } from '../../../core/linalg/vector3.ts';
import { POSE_SIZE } from '../../../core/scene/pose.ts';
import { linePath } from '../../viewport/svg-paths.ts';
import { useTrack } from '../track-store.ts';
import { useTimeline } from './timeline-store.ts';

const props = defineProps<{ grasp: number }>();
const [shown, timeline] = [useTrack(), useTimeline()];

const MOST_POINTS = 300;
/** Metres. A grasp that moves less along an axis has no curve for it. */
const LEAST_TRAVEL = 5e-4;

/** The grasp's offset from rest along each axis, scaled to fill the lane. */
const curves = computed(() => {
  if (!shown.track || props.grasp >= shown.track.graspCount) return [];
  const { poses, graspCount, frameCount } = shown.track;
  const placeAt = (frame: number): Point =>
    positionOf(poses, Math.min(frame, frameCount - 1) * graspCount + props.grasp, POSE_SIZE);
  const samples = Array.from({ length: MOST_POINTS + 1 }, (_, at) => {
    const frame = Math.round(timeline.frameAt(at / MOST_POINTS));
    return { x: 1000 * timeline.shareOf(frame), offset: subtract(placeAt(frame), placeAt(0)) };
  });
  const reaches = AXES.map((_, axis) =>
    Math.max(...samples.map(({ offset }) => Math.abs(offset[axis]))),
  );
  const scale = 100 / Math.max(...reaches);
  return AXES.flatMap(({ name }, axis) =>
    reaches[axis] < LEAST_TRAVEL
      ? []
      : { name, line: linePath(samples.map(({ x, offset }) => ({ x, y: -scale * offset[axis] }))) },
  );
});
</script>

<template>
  <svg viewBox="0 -115 1000 230" preserveAspectRatio="none" aria-hidden="true">
    <path v-for="{ name, line } in curves" :key="name" :d="line" :stroke="`var(--axis-${name})`" />
  </svg>
</template>

<style scoped>
svg {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  fill: none;
  pointer-events: none;
}
path {
  vector-effect: non-scaling-stroke;
}
</style>
