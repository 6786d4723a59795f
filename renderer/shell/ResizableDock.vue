<script setup lang="ts">
import { computed, reactive, useTemplateRef } from 'vue';
import { followDrag } from '../ui/pointer-drag.ts';
import { type StepId, useSelection } from './selection-store.ts';

const LEAST_PIXELS = 100;
const MOST_SHARE = 0.7;
const KEY_PIXELS = 24;

const selection = useSelection();
const dock = useTemplateRef<HTMLElement>('dock');
/** Only of the steps whose dock the user has resized. */
const heights = reactive<Partial<Record<StepId, number>>>({});
const height = computed(() => heights[selection.step]);

function resize(pixels: number): void {
  heights[selection.step] = Math.max(LEAST_PIXELS, Math.min(MOST_SHARE * innerHeight, pixels));
}

const present = (): number => dock.value?.offsetHeight ?? 0;

function drag(press: PointerEvent): void {
  const start = present();
  followDrag(press, { move: ({ clientY }) => resize(start + press.clientY - clientY) });
}
</script>

<template>
  <section
    ref="dock"
    aria-label="Timeline and charts"
    :style="height ? { height: `min(${height}px, ${100 * MOST_SHARE}vh)` } : undefined"
  >
    <button
      class="edge"
      aria-label="Resize the dock"
      @pointerdown.left.prevent="drag"
      @keydown.up="resize(present() + KEY_PIXELS)"
      @keydown.down="resize(present() - KEY_PIXELS)"
    />
    <slot />
  </section>
</template>

<style scoped>
section {
  position: relative;
  /* The playhead changes it every frame, which must not lay out the whole window. */
  contain: size layout;
  border-top: 1px solid var(--line);
}
.edge {
  position: absolute;
  top: -3px;
  z-index: 1;
  width: 100%;
  height: 5px;
  cursor: row-resize;
  touch-action: none;
}
.edge:hover {
  background: var(--accent);
}
</style>
