<script setup lang="ts">
import { computed } from 'vue';
import { positionOf } from '../../core/linalg/vector3.ts';
import { usePlayback } from '../playback/playback-store.ts';
import { dotsPath, linePath } from '../viewport/svg-paths.ts';
import { useViewport } from '../viewport/viewport-store.ts';
import { markersAt } from './markers-at.ts';
import { useObservations } from './observations-store.ts';

/** Of the cloth as it is drawn. */
const props = defineProps<{ positions: ArrayLike<number> }>();
const [store, playback, viewport] = [useObservations(), usePlayback(), useViewport()];

/** Each marker's pixel, and then its vertex's. */
const links = computed(() => {
  const { view } = viewport;
  const markers = store.loaded ? markersAt(store.loaded, playback.frame, playback.frameRate) : [];
  return markers
    .map(({ point, vertex }) => [point, positionOf(props.positions, vertex)])
    .filter((ends) => ends.every((end) => view.depthOf(end) > 0))
    .map((ends) => ends.map((end) => view.project(end)));
});
const dots = computed(() => dotsPath(links.value.map(([marker]) => marker)));
</script>

<template>
  <g v-if="store.loaded" stroke-linecap="round" pointer-events="none" :data-markers="links.length">
    <path :d="links.map(linePath).join('')" stroke="var(--text)" stroke-width="1.25" />
    <path :d="dotsPath(links.map(([, vertex]) => vertex))" stroke="var(--text)" stroke-width="3" />
    <path :d="dots" stroke="var(--text)" stroke-width="8" />
    <path :d="dots" stroke="var(--learned)" stroke-width="6" />
  </g>
</template>
