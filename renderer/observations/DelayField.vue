<script setup lang="ts">
import NumberField from '../ui/NumberField.vue';

defineProps<{ delay?: number }>();
defineEmits<{ commit: [delay: number] }>();
</script>

<template>
  <NumberField
    label="Delay"
    unit="s"
    hint="A row shows the cloth this long before its time"
    :value="delay ?? 0"
    :limits="{ min: -1e6, max: 1e6 }"
    @commit="$emit('commit', $event)"
  />
</template>
