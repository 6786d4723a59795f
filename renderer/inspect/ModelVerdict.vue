<script setup lang="ts">
import type { Verdict } from '../../core/metrics/verdict.ts';
import WarningNote from '../ui/WarningNote.vue';

defineProps<{ verdict: Verdict }>();
</script>

<template>
  <p v-if="verdict.beatsRivals">{{ verdict.text }}</p>
  <WarningNote v-else :text="verdict.text" />
</template>
