<script setup lang="ts">
import { DialogContent, DialogOverlay, DialogPortal, DialogRoot, DialogTitle } from 'reka-ui';

/** With a `width`, in pixels, it is a large dialog that starts near the top of the window. */
defineProps<{ title: string; width?: number }>();
defineEmits<{ close: [] }>();
</script>

<template>
  <DialogRoot open @update:open="$emit('close')">
    <DialogPortal>
      <DialogOverlay class="dialog-backdrop" />
      <DialogContent
        class="popup app-dialog"
        :class="{ large: width }"
        :style="width ? { '--width': `min(${width}px, 96vw)` } : undefined"
        :aria-describedby="undefined"
      >
        <DialogTitle class="clipped">{{ title }}</DialogTitle>
        <slot />
        <footer class="row"><slot name="actions" /></footer>
      </DialogContent>
    </DialogPortal>
  </DialogRoot>
</template>

<style>
.dialog-backdrop {
  position: fixed;
  inset: 0;
  z-index: 10;
  background: rgb(0 0 0 / 45%);
}
.app-dialog {
  position: fixed;
  top: 18%;
  left: calc(50% - 220px);
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 8px;
  width: 440px;
  max-height: 76%;
  padding: 16px;
  overflow-y: auto;
  /* Without a GPU, Chromium leaves holes in a canvas that an opaque scrolling layer partly covers. */
  opacity: 0.999;
}
.popup.app-dialog.large {
  grid-auto-rows: max-content;
  top: 8%;
  left: calc(50% - var(--width) / 2);
  width: var(--width);
  max-height: 86%;
}
.app-dialog h2 {
  margin-bottom: 4px;
  font-size: 14px;
}
.app-dialog footer {
  /* The buttons stay in view while a tall dialog scrolls. */
  position: sticky;
  bottom: -16px;
  justify-content: end;
  margin-bottom: -16px;
  padding: 8px 0 16px;
  background: var(--panel);
}
</style>
