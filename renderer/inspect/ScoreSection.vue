<script setup lang="ts">
import { computed } from 'vue';
import CommandButton from '../commands/CommandButton.vue';
import { useJobs } from '../jobs/jobs-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import { formatScore } from '../ui/format.ts';
import PanelSection from '../ui/PanelSection.vue';
import WarningNote from '../ui/WarningNote.vue';

const ROWS = [
  ['embedding', 'Embedding', 'Each reference frame, encoded and decoded'],
  ['shortRollout', '3 frames', 'Three predicted frames, from reference frames'],
  ['longRollout', 'Rollout', 'Whole sequences, predicted from rest'],
  ['meanShape', 'Mean shape', 'The mean shape carried along by the grasps: the score to beat'],
] as const;

const [selection, jobs] = [useSelection(), useJobs()];
const trained = computed(() => selection.run?.model);
const isScoring = computed(() => jobs.ofRun(selection.run?.name) !== undefined);
</script>

<template>
  <PanelSection v-if="trained" title="Scores on held-out data">
    <template v-if="trained.evaluation">
      <table class="score-table">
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
        Lower is better. RMS is the error in each coordinate, STED the error in edge lengths and in
        motion, and Physics the square of the force left over.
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
</template>

<style scoped>
table {
  margin-bottom: 4px;
}
.longRollout {
  font-weight: 600;
}
.meanShape {
  color: var(--muted);
}
</style>
