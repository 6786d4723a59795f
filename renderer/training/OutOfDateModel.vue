<script setup lang="ts">
import CommandButton from '../commands/CommandButton.vue';
import WarningNote from '../ui/WarningNote.vue';
</script>

<template>
  <WarningNote text="Out of date: the cloth or its motions have changed since this model learned.">
    <CommandButton command="run.retrain" />
  </WarningNote>
</template>
