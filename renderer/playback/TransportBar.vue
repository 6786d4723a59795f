<script setup lang="ts">
import CommandButton from '../commands/CommandButton.vue';
import NumberInput from '../ui/NumberInput.vue';
import { usePlayback } from './playback-store.ts';

const playback = usePlayback();
</script>

<template>
  <CommandButton command="play.first" look="icon" />
  <CommandButton command="play.toggle" look="icon" />
  <NumberInput class="frame" label="Frame" :value="playback.readoutFrame" @commit="playback.seek" />
  <span class="muted figures time">
    / {{ playback.lastFrame }} · {{ (playback.readoutFrame / playback.frameRate).toFixed(2) }} s
  </span>
</template>

<style scoped>
.frame {
  flex: none;
  width: 52px;
}
.time {
  min-width: 96px;
}
</style>
