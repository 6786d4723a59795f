<script setup lang="ts">
defineProps<{ text: string }>();
</script>

<template>
  <div class="empty-hint">
    <p class="muted">{{ text }}</p>
    <slot />
  </div>
</template>

<style scoped>
.empty-hint {
  display: grid;
  place-content: center;
  justify-items: center;
  gap: 8px;
  height: 100%;
  padding: 16px;
  text-align: center;
}
</style>
