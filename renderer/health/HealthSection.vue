<script setup lang="ts">
import AppButton from '../ui/AppButton.vue';
import PanelSection from '../ui/PanelSection.vue';
import WarningNote from '../ui/WarningNote.vue';
import { useHealth } from './health-store.ts';

const health = useHealth();
</script>

<template>
  <PanelSection v-if="health.ofSelected.problems.length > 0" title="Problems">
    <WarningNote
      v-for="(problem, at) in health.ofSelected.problems"
      :key="at"
      :text="problem.message"
    >
      <AppButton :label="`Show it in frame ${problem.frame}`" @click="health.show(problem)" />
    </WarningNote>
  </PanelSection>
  <PanelSection v-if="health.ofSelected.notes.length > 0" title="Notes">
    <template v-for="(note, at) in health.ofSelected.notes" :key="at">
      <p class="muted">{{ note.message }}</p>
      <AppButton :label="`Show it in frame ${note.frame}`" @click="health.show(note)" />
    </template>
  </PanelSection>
</template>
