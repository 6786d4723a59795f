<script setup lang="ts">
import { desktop } from '../shell/desktop.ts';
import EmptyHint from '../ui/EmptyHint.vue';

const remedy = desktop
  ? 'Without a graphics card, Selvage can draw in software, which is slower.'
  : 'Turn on hardware acceleration in your browser, then reload. Without a graphics card, start ' +
    'Chrome or Edge with --enable-unsafe-swiftshader.';
</script>

<template>
  <EmptyHint class="missing" :text="`The viewport needs WebGL. ${remedy}`">
    <button v-if="desktop" class="app-button" @click="desktop.offerSoftwareWebGl()">
      Use software WebGL…
    </button>
  </EmptyHint>
</template>

<style scoped>
.missing {
  /* Above the viewport's layers, which would take the click. */
  position: relative;
  background: var(--viewport);
  user-select: text;
}
</style>
