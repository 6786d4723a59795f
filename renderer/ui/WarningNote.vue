<script setup lang="ts">
import { TriangleAlert } from '@lucide/vue';

defineProps<{ text: string }>();
</script>

<template>
  <div class="warning-note" role="status">
    <TriangleAlert />
    <p>{{ text }}</p>
    <div v-if="$slots.default" class="remedy"><slot /></div>
  </div>
</template>

<style scoped>
.warning-note {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr);
  gap: 6px;
  padding: 6px 8px;
  border-radius: var(--radius);
  background: color-mix(in srgb, var(--warning) 12%, transparent);
  overflow-wrap: anywhere;
}
.warning-note > .lucide {
  margin-top: 2px;
  color: var(--warning);
}
.remedy {
  grid-column: 2;
}
</style>
