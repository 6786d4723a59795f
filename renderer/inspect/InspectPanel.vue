<script setup lang="ts">
import { ArrowRight } from '@lucide/vue';
import { computed, watch } from 'vue';
import CommandButton from '../commands/CommandButton.vue';
import { useJobs } from '../jobs/jobs-store.ts';
import { usePlayback } from '../playback/playback-store.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import AppButton from '../ui/AppButton.vue';
import { formatNumber } from '../ui/format.ts';
import PanelSection from '../ui/PanelSection.vue';
import StepPanel from '../ui/StepPanel.vue';
import WarningNote from '../ui/WarningNote.vue';
import { useModel } from './model-store.ts';
import ModelChoice from './ModelChoice.vue';

const ROWS = [
  ['embedding', 'Embedding', 'Each reference frame, encoded and decoded'],
  ['shortRollout', '3 frames', 'Three predicted frames, from reference frames'],
  ['longRollout', 'Rollout', 'Whole sequences, predicted from rest'],
  ['meanShape', 'Mean shape', 'The mean shape carried along by the grasps: the score to beat'],
] as const;

const [project, selection, playback] = [useProject(), useSelection(), usePlayback()];
const [jobs, model] = [useJobs(), useModel()];
const trained = computed(() => selection.run?.model);
const isScoring = computed(() => jobs.ofRun(selection.run?.name) !== undefined);

const formatScore = (score: number | null): string =>
  score === null ? 'n/a' : formatNumber(score);

// A model is judged on a motion that it has not seen, so the step opens on one, playing.
const firstTest = project.scene.sequences.findIndex(({ role }) => role === 'test');
if (trained.value) {
  const isUnseen = selection.sequence?.role === 'test' || firstTest < 0;
  playback.showSequence(isUnseen ? selection.sequenceIndex : firstTest);
}
watch(
  () => model.rollout !== undefined,
  (isReady) => {
    playback.isPlaying = isReady && !matchMedia('(prefers-reduced-motion: reduce)').matches;
  },
  { immediate: true },
);
</script>

<template>
  <StepPanel>
    <ModelChoice />
    <PanelSection v-if="trained" title="Scores on held-out data">
      <template v-if="trained.evaluation">
        <table class="figures">
          <thead>
            <tr class="muted">
              <td />
              <th>RMS, mm</th>
              <th>STED</th>
              <th>Physics, N²</th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="[key, title, hint] in ROWS" :key :title="hint" :class="key">
              <th scope="row">{{ title }}</th>
              <td v-for="metric in ['rms', 'sted', 'phys'] as const" :key="metric">
                {{ formatScore(trained.evaluation[key][metric]) }}
              </td>
            </tr>
          </tbody>
        </table>
        <p class="muted">
          Lower is better. RMS is the error in each coordinate, STED the error in edge lengths and
          in motion, and Physics the square of the force left over.
        </p>
        <WarningNote
          v-if="!trained.evaluation.longRolloutIsUnseen"
          text="There is no test sequence, so the whole rollouts follow motions that the model trained on."
        />
        <WarningNote
          v-if="trained.evaluation.longRollout.rms >= trained.evaluation.meanShape.rms"
          text="This model does no better than the mean shape. Add more varied sequences, and train again."
        />
        <WarningNote
          v-if="trained.evaluationOutOfDate && !selection.run?.outOfDate && !isScoring"
          text="Out of date: the test sequences have changed since these scores."
        >
          <CommandButton command="run.evaluate" />
        </WarningNote>
      </template>
      <p v-else-if="isScoring" class="muted">The model is being scored.</p>
      <template v-else>
        <p class="muted">Give a sequence the Test role in Motion, then score the model on it.</p>
        <CommandButton command="run.evaluate" />
      </template>
    </PanelSection>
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
table {
  margin-bottom: 4px;
  border-collapse: collapse;
  text-align: right;
  white-space: nowrap;
}
th,
td {
  height: 24px;
  padding: 0 0 0 4px;
  border-bottom: 1px solid var(--line);
  font-weight: inherit;
}
th[scope] {
  padding: 0;
  text-align: left;
}
.longRollout {
  font-weight: 600;
}
.meanShape {
  color: var(--muted);
}
</style>
