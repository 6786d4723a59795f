<script setup lang="ts">
import { computed } from 'vue';
import { scoreText } from '../../core/metrics/score-text.ts';
import CommandButton from '../commands/CommandButton.vue';
import JobProgress from '../jobs/JobProgress.vue';
import { useJobs } from '../jobs/jobs-store.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import PanelSection from '../ui/PanelSection.vue';
import WarningNote from '../ui/WarningNote.vue';
import ModelVerdict from './ModelVerdict.vue';
import RivalTable from './RivalTable.vue';

const ROWS = [
  ['embedding', 'Embedding', 'Each reference frame, encoded and decoded'],
  ['shortRollout', '3 frames', 'Three predicted frames, from reference frames'],
  ['longRollout', 'Rollout', 'Whole sequences, predicted from their start'],
  ['meanShape', 'Mean shape', 'The mean shape carried along by the grasps'],
] as const;

const [project, selection, jobs] = [useProject(), useSelection(), useJobs()];
const trained = computed(() => selection.run?.model);
const scores = computed(() => trained.value?.evaluation);
/** Scores from an earlier release have no rivals. */
const compared = computed(() => (scores.value?.verdict ? scores.value : undefined));
const job = computed(() => jobs.ofRun(selection.run?.name));
/** Imported frames have no simulated rivals. */
const canSimulate = computed(() =>
  project.scene.sequences.some(
    ({ role, recording }) => !recording && (role === 'test' || !scores.value?.longRolloutIsUnseen),
  ),
);
</script>

<template>
  <PanelSection v-if="trained" title="Scores on held-out data">
    <template v-if="compared">
      <ModelVerdict :verdict="compared.verdict" />
      <RivalTable :comparison="compared" />
      <p v-if="compared.coarse" class="muted">
        A frame takes {{ scoreText(compared.coarse.model.msPerFrame) }} ms with the model, and
        {{ scoreText(compared.coarse.msPerFrame) }} ms on the coarse mesh.
      </p>
      <p v-for="note in compared.verdict.notes" :key="note" class="muted">{{ note }}</p>
    </template>
    <WarningNote
      v-if="scores && !scores.longRolloutIsUnseen"
      text="There is no test sequence, so the whole rollouts follow motions that the model trained on."
    />
    <JobProgress v-if="job?.request.kind === 'evaluate'" :job counts="frames" stop-label="Stop" />
    <template v-else-if="job">
      <p v-if="!scores" class="muted">The model is being scored.</p>
    </template>
    <template v-else-if="!scores">
      <p class="muted">Give a sequence the Test role in Motion, then score the model on it.</p>
      <CommandButton command="run.evaluate" />
    </template>
    <template v-else-if="!selection.run?.outOfDate">
      <WarningNote
        v-if="trained.evaluationOutOfDate || !compared"
        :text="
          trained.evaluationOutOfDate
            ? 'Out of date: the test sequences have changed since these scores.'
            : 'These scores are from an earlier release, which had no rivals and no verdict.'
        "
      >
        <CommandButton command="run.evaluate" />
      </WarningNote>
      <CommandButton v-else-if="!compared.referenceSpread && canSimulate" command="run.rivals" />
    </template>
  </PanelSection>
  <PanelSection v-if="scores" title="The paper's metrics">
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
            {{ scoreText(scores[key][metric]) }}
          </td>
        </tr>
      </tbody>
    </table>
    <p class="muted">
      Lower is better. RMS is the error in each coordinate, STED the error in edge lengths and in
      motion, and Physics the square of the force left over.
    </p>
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
