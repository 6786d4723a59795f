<script setup lang="ts">
import AppDialog from './AppDialog.vue';

defineProps<{ title: string }>();
defineEmits<{ close: [] }>();
</script>

<template>
  <AppDialog :title @close="$emit('close')">
    <slot name="top" />
    <div class="wide-dialog">
      <div><slot name="preview" /></div>
      <div><slot /></div>
    </div>
    <template #actions><slot name="actions" /></template>
  </AppDialog>
</template>

<style>
.popup.app-dialog:has(.wide-dialog) {
  grid-auto-rows: max-content;
  top: 8%;
  left: calc(50% - min(410px, 48vw));
  width: min(820px, 96vw);
  max-height: 86%;
}
.wide-dialog {
  display: grid;
  grid-template-columns: minmax(0, 6fr) minmax(0, 5fr);
  align-items: start;
  gap: 16px;
}
.wide-dialog > div {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 6px;
}
</style>
