<script setup lang="ts">
import { ProgressIndicator, ProgressRoot } from 'reka-ui';

defineProps<{ share: number; label: string }>();
</script>

<template>
  <ProgressRoot
    class="track"
    :model-value="Math.round(100 * Math.min(1, share))"
    :get-value-label="() => label"
  >
    <ProgressIndicator class="fill" :style="{ width: `${100 * Math.min(1, share)}%` }" />
  </ProgressRoot>
</template>

<style scoped>
.track {
  height: 5px;
  overflow: hidden;
  border-radius: 3px;
  background: var(--hover);
}
.fill {
  height: 100%;
  background: var(--accent-text);
}
</style>
