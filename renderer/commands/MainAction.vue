<script setup lang="ts">
import CommandButton from './CommandButton.vue';
import { commands } from './registry.ts';

defineProps<{ command: string }>();
</script>

<template>
  <p v-if="commands.get(command)?.blockedBy?.()" class="muted">
    {{ commands.get(command)?.blockedBy?.() }}
  </p>
  <CommandButton :command look="primary" />
</template>
