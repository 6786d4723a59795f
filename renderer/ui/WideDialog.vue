<script setup lang="ts">
import AppDialog from './AppDialog.vue';

defineProps<{ title: string }>();
defineEmits<{ close: [] }>();
</script>

<template>
  <AppDialog :title :width="820" @close="$emit('close')">
    <slot name="top" />
    <div class="wide-dialog">
      <div><slot name="preview" /></div>
      <div><slot /></div>
    </div>
    <template #actions><slot name="actions" /></template>
  </AppDialog>
</template>

<style>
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
