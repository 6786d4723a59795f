<script setup lang="ts">
import CompareScene from '../inspect/CompareScene.vue';
import { usePlayback } from '../playback/playback-store.ts';

const playback = usePlayback();
</script>

<template>
  <CompareScene :frame="playback.lastFrame >> 1" />
</template>
