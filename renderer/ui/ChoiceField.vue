<script setup lang="ts" generic="Value extends string">
import ChoiceButtons from './ChoiceButtons.vue';
import FieldRow from './FieldRow.vue';

defineProps<{
  value: Value;
  label: string;
  hint?: string;
  options: readonly (readonly [value: Value, label: string])[];
}>();
defineEmits<{ commit: [value: Value] }>();
</script>

<template>
  <FieldRow :label :hint>
    <ChoiceButtons class="grow" :label :value :options @commit="$emit('commit', $event)" />
  </FieldRow>
</template>
