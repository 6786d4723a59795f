<script setup lang="ts">
defineProps<{ label: string; value: boolean; disabled?: boolean }>();
defineEmits<{ commit: [value: boolean] }>();
</script>

<template>
  <label class="row">
    <input
      type="checkbox"
      :checked="value"
      :disabled
      @change="$emit('commit', ($event.target as HTMLInputElement).checked)"
    />
    {{ label }}
  </label>
</template>

<style scoped>
label {
  min-height: 24px;
}
input {
  flex: none;
  margin: 0;
  accent-color: var(--accent);
}
</style>
