<script setup lang="ts">
defineProps<{ label: string; hint?: string; problem?: string }>();
</script>

<template>
  <div class="field-row" :title="hint">
    <span class="label clipped">{{ label }}</span>
    <div class="value"><slot /></div>
    <p v-if="problem" class="danger" role="alert">{{ problem }}</p>
  </div>
</template>

<style scoped>
.field-row {
  display: grid;
  grid-template-columns: var(--label-width, 88px) minmax(0, 1fr);
  align-items: center;
  gap: 2px 8px;
}
.label {
  color: var(--label-color, var(--muted));
}
.value {
  display: flex;
  align-items: center;
  gap: 3px;
  overflow-wrap: anywhere;
}
p {
  grid-column: 1 / -1;
}
</style>
