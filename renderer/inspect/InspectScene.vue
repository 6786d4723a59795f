<script setup lang="ts">
import { usePlayback } from '../playback/playback-store.ts';
import ColorLegend from '../coloring/ColorLegend.vue';
import CompareScene from './CompareScene.vue';
import { useInspection } from './inspection-store.ts';
import LiveScene from './live/LiveScene.vue';
import MapScene from './map/MapScene.vue';
import PlanScene from './plan/PlanScene.vue';
import PoseScene from './pose/PoseScene.vue';

const [inspection, playback] = [useInspection(), usePlayback()];
</script>

<template>
  <LiveScene v-if="inspection.activeMode === 'live'" />
  <PoseScene v-else-if="inspection.activeMode === 'pose'" />
  <PlanScene v-else-if="inspection.activeMode === 'plan'" />
  <MapScene v-else-if="inspection.activeMode === 'map'" />
  <CompareScene v-else :frame="playback.frame" />
  <ColorLegend />
</template>
