<script setup lang="ts">
import { ref } from 'vue';
import FieldRow from './FieldRow.vue';
import NumberInput from './NumberInput.vue';
import type { NumberLimits } from './typed-number.ts';

defineProps<{
  value: number | undefined;
  placeholder?: string;
  label: string;
  unit?: string;
  hint?: string;
  limits?: NumberLimits;
}>();
defineEmits<{ commit: [value: number] }>();

const problem = ref<string>();
</script>

<template>
  <FieldRow :label :hint :problem>
    <NumberInput
      v-model:problem="problem"
      :value
      :placeholder
      :label
      :unit
      :limits
      @commit="$emit('commit', $event)"
    />
  </FieldRow>
</template>
