<script setup lang="ts">
import CheckField from '../ui/CheckField.vue';

defineProps<{ isSame: boolean }>();
defineEmits<{ commit: [isSame: boolean] }>();
</script>

<template>
  <CheckField
    label="Made with this project's material"
    :value="isSame"
    @commit="$emit('commit', $event)"
  />
  <p v-if="!isSame" class="muted">
    The material is unknown, so a model that learns from these frames trains without the physics
    losses.
  </p>
</template>
