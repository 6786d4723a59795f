<script setup lang="ts">
import CommandButton from '../commands/CommandButton.vue';

/** Each command, and whether it is the tool in hand. */
defineProps<{ tools: Record<string, boolean> }>();
</script>

<template>
  <div class="tool-strip" role="group" aria-label="Tools" @pointerdown.stop>
    <CommandButton
      v-for="(isOn, command) in tools"
      :key="command"
      :command
      look="icon"
      :aria-pressed="isOn"
    />
  </div>
</template>

<style scoped>
.tool-strip {
  position: absolute;
  top: 64px;
  left: 8px;
  display: grid;
  gap: 2px;
  padding: 2px;
  border-radius: 6px;
  background: var(--panel);
}
</style>
