<script setup lang="ts">
import SelectField from '../ui/SelectField.vue';

defineProps<{ role: 'train' | 'test' }>();
defineEmits<{ commit: [role: 'train' | 'test'] }>();
</script>

<template>
  <SelectField
    label="Role"
    :value="role"
    :options="[
      ['train', 'Train: learn from it'],
      ['test', 'Test: score on it'],
    ]"
    @commit="$emit('commit', $event)"
  />
</template>
