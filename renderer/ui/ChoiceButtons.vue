<script setup lang="ts" generic="Value extends string">
defineProps<{
  value: Value;
  label: string;
  options: readonly (readonly [value: Value, label: string])[];
}>();
defineEmits<{ commit: [value: Value] }>();
</script>

<template>
  <div class="choice-buttons" role="group" :aria-label="label">
    <button
      v-for="[option, text] in options"
      :key="option"
      type="button"
      class="clipped"
      :aria-pressed="option === value"
      @click="$emit('commit', option)"
    >
      {{ text }}
    </button>
  </div>
</template>

<style scoped>
.choice-buttons {
  display: flex;
  min-width: 0;
  gap: 1px;
  padding: 1px;
  border-radius: var(--radius);
  background: var(--field);
}
button {
  flex: 1 1 auto;
  height: 22px;
  padding: 0 6px;
  border-radius: 3px;
  color: var(--muted);
}
button:hover {
  color: var(--text);
}
[aria-pressed='true'],
[aria-pressed='true']:hover {
  background: var(--accent);
  color: var(--on-accent);
}
</style>
