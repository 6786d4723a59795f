<script setup lang="ts">
import type { SceneWarning } from '../../core/scene/warnings.ts';
import WarningNote from '../ui/WarningNote.vue';

defineProps<{ warnings: readonly SceneWarning[] }>();
</script>

<template>
  <WarningNote v-for="(warning, at) in warnings" :key="at" :text="warning.message">
    <template v-if="$slots.frame && warning.frame !== undefined" #default>
      <slot name="frame" :warning />
    </template>
  </WarningNote>
</template>
