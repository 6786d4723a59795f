<script setup lang="ts">
import { computed } from 'vue';
import { usePlayback } from '../playback/playback-store.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import OutOfDateModel from '../training/OutOfDateModel.vue';
import AppButton from '../ui/AppButton.vue';
import PanelSection from '../ui/PanelSection.vue';
import SelectField from '../ui/SelectField.vue';
import { useInspection } from './inspection-store.ts';

const [project, selection, playback] = [useProject(), useSelection(), usePlayback()];
const inspection = useInspection();
const runs = computed(() => project.current.runs.map(({ name }) => [name, name] as const));
const sequences = computed(() =>
  project.scene.sequences.map(({ name, role }, at) => [String(at), `${name} (${role})`] as const),
);
</script>

<template>
  <PanelSection title="Showing">
    <SelectField
      v-if="selection.run"
      label="Model"
      :value="selection.run.name"
      :options="runs"
      @commit="selection.selectRun"
    />
    <SelectField
      v-if="selection.sequence && inspection.activeMode === 'compare'"
      label="Sequence"
      :value="String(selection.sequenceIndex)"
      :options="sequences"
      @commit="playback.showSequence(Number($event))"
    />
    <template v-if="!selection.run?.model">
      <p class="muted">There is no finished model to show yet.</p>
      <AppButton label="Go to Train" @click="selection.step = 'train'" />
    </template>
    <OutOfDateModel v-else-if="selection.run.outOfDate" />
  </PanelSection>
</template>
