<script setup lang="ts">
import AppButton from '../ui/AppButton.vue';

defineProps<{ problem?: string }>();
defineEmits<{ cancel: []; make: [andSimulate: boolean] }>();
</script>

<template>
  <AppButton label="Cancel" look="quiet" @click="$emit('cancel')" />
  <AppButton label="Add only" look="quiet" :blocked-by="problem" @click="$emit('make', false)" />
  <AppButton
    label="Add and simulate"
    look="primary"
    :blocked-by="problem"
    @click="$emit('make', true)"
  />
</template>
