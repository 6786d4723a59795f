<script setup lang="ts">
import { ArrowRight } from '@lucide/vue';
import { watch } from 'vue';
import { runCommand } from '../commands/registry.ts';
import { usePlayback } from '../playback/playback-store.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import AppButton from '../ui/AppButton.vue';
import ChoiceButtons from '../ui/ChoiceButtons.vue';
import StepPanel from '../ui/StepPanel.vue';
import DisplaySection from './DisplaySection.vue';
import { useInspection } from './inspection-store.ts';
import LiveSection from './live/LiveSection.vue';
import MapSection from './map/MapSection.vue';
import { useModel } from './model-store.ts';
import ModelChoice from './ModelChoice.vue';
import PlanSection from './plan/PlanSection.vue';
import PoseSection from './pose/PoseSection.vue';
import ScoreSection from './ScoreSection.vue';

const MODES = [
  ['compare', 'Compare'],
  ['live', 'Live'],
  ['pose', 'Pose'],
  ['plan', 'Plan'],
  ['map', 'Map'],
] as const;

const [project, selection, playback] = [useProject(), useSelection(), usePlayback()];
const [model, inspection] = [useModel(), useInspection()];

// A model is judged on a motion that it has not seen, so the step opens on one, playing.
const firstTest = project.scene.sequences.findIndex(({ role }) => role === 'test');
if (selection.run?.model) {
  const isUnseen = selection.sequence?.role === 'test' || firstTest < 0;
  playback.showSequence(isUnseen ? selection.sequenceIndex : firstTest);
}
watch(
  () => model.rollout !== undefined && inspection.activeMode === 'compare',
  (isReady) => {
    playback.isPlaying = isReady && !matchMedia('(prefers-reduced-motion: reduce)').matches;
  },
  { immediate: true },
);
</script>

<template>
  <StepPanel class="inspect-panel">
    <ChoiceButtons
      v-if="!model.loadObstacle"
      class="modes"
      label="Mode"
      :value="inspection.activeMode"
      :options="MODES"
      @commit="runCommand(`model.${$event}`)"
    />
    <ModelChoice />
    <DisplaySection v-if="!model.loadObstacle" />
    <LiveSection v-if="inspection.activeMode === 'live'" />
    <PoseSection v-else-if="inspection.activeMode === 'pose'" />
    <PlanSection v-else-if="inspection.activeMode === 'plan'" />
    <MapSection v-else-if="inspection.activeMode === 'map'" />
    <ScoreSection v-else />
    <template #action>
      <AppButton
        label="Continue to Export"
        :icon="ArrowRight"
        look="primary"
        @click="selection.step = 'export'"
      />
    </template>
  </StepPanel>
</template>

<style scoped>
.inspect-panel {
  --label-width: 66px;
}
.modes {
  margin: 10px 10px 2px;
}
</style>
