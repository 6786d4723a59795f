<script setup lang="ts">
import { computed } from 'vue';
import { usePlayback } from '../playback/playback-store.ts';
import { useSequence } from '../playback/sequence-store.ts';
import { useProject } from '../project/project-store.ts';
import { useViewport } from '../viewport/viewport-store.ts';
import { useKeying } from './keying-store.ts';
import { frameOfKey } from './motion-edits.ts';

const MOST_PATH_POINTS = 800;

const [project, sequence, viewport] = [useProject(), useSequence(), useViewport()];
const [playback, keying] = [usePlayback(), useKeying()];

const samples = computed(() => {
  const lastFrame = (sequence.track?.frameCount ?? 1) - 1;
  const stride = Math.ceil((lastFrame + 1) / MOST_PATH_POINTS);
  const length = Math.ceil(lastFrame / stride) + 1;
  return Array.from({ length }, (_, at) => sequence.graspsAt(at * stride));
});
const paths = computed(() =>
  samples.value[0].map((_, grasp) =>
    samples.value
      .map((points) => viewport.view.project(points[grasp]))
      .map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`)
      .join(' '),
  ),
);
const keys = computed(() =>
  (keying.keys ?? []).flatMap((key) => {
    const grasp = project.scene.grasps.findIndex(({ name }) => name === key.grasp);
    const point = sequence.graspsAt(frameOfKey(key, playback.frameRate)).at(grasp);
    return point ? viewport.view.project(point) : [];
  }),
);
</script>

<template>
  <g>
    <polyline v-for="(points, grasp) in paths" :key="grasp" :points />
    <path v-for="({ x, y }, at) in keys" :key="at" :d="`M${x} ${y - 4}l4 4l-4 4l-4 -4z`" />
  </g>
</template>

<style scoped>
g {
  fill: var(--grasp);
  pointer-events: none;
}
polyline {
  fill: none;
  stroke: var(--grasp);
  stroke-opacity: 0.5;
  stroke-width: 1.25;
  stroke-linejoin: round;
}
</style>
