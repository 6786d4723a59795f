<script setup lang="ts">
import { computed } from 'vue';
import AppButton from '../ui/AppButton.vue';
import { commands, runCommand } from './registry.ts';

const props = defineProps<{ command: string; look?: 'primary' | 'quiet' | 'icon' }>();
const found = computed(() => commands.get(props.command));
</script>

<template>
  <AppButton
    v-if="found"
    :label="found.title"
    :icon="found.icon"
    :look
    :shortcut="found.shortcut"
    :blocked-by="found.blockedBy?.()"
    @click="runCommand(command)"
  />
</template>
