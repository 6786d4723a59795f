<script setup lang="ts">
import { ArrowRight } from '@lucide/vue';
import { computed } from 'vue';
import { describeUnknownMaterial, type PresetName, PRESETS } from '../../core/learn/settings.ts';
import CommandButton from '../commands/CommandButton.vue';
import MainAction from '../commands/MainAction.vue';
import ProblemSummary from '../health/ProblemSummary.vue';
import JobProgress from '../jobs/JobProgress.vue';
import { useJobs } from '../jobs/jobs-store.ts';
import { nameClash } from '../project/names.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import AppButton from '../ui/AppButton.vue';
import FieldRow from '../ui/FieldRow.vue';
import { formatCount } from '../ui/format.ts';
import PanelSection from '../ui/PanelSection.vue';
import SelectField from '../ui/SelectField.vue';
import StepPanel from '../ui/StepPanel.vue';
import TextField from '../ui/TextField.vue';
import WarningNote from '../ui/WarningNote.vue';
import AdvancedSettings from './AdvancedSettings.vue';
import BackendField from './BackendField.vue';
import RunDetails from './RunDetails.vue';
import { useTrainingForm } from './training-form-store.ts';
import TrainingTime from './TrainingTime.vue';
import TwinSection from './TwinSection.vue';

const [project, selection, jobs] = [useProject(), useSelection(), useJobs()];
const form = useTrainingForm();
const presets = (Object.keys(PRESETS) as PresetName[]).map((name) => [name, name] as const);

const isModal = computed(() => form.settings.method === 'modal');
const job = computed(() => jobs.active.at(0));
const unsimulated = computed(
  () => project.current.sequences.filter(({ status }) => status !== 'done').length,
);
const lacksTest = computed(
  () =>
    form.settings.split === 'sequences' &&
    project.scene.sequences.length > 0 &&
    project.scene.sequences.every(({ role }) => role === 'train'),
);

function dataOf(wanted: 'train' | 'test'): string {
  const sequences = project.scene.sequences.filter(({ role }) => role === wanted);
  const frames = sequences.reduce((sum, sequence) => sum + sequence.frames, 0);
  return `${formatCount(sequences.length, 'sequence')}, ${formatCount(frames, 'frame')}`;
}
</script>

<template>
  <StepPanel>
    <template v-if="selection.run">
      <RunDetails :run="selection.run" />
      <TwinSection v-if="project.current.trainsWithPhysics" :run="selection.run" />
    </template>
    <PanelSection title="New model">
      <TextField
        label="Save as"
        :value="form.name"
        :check="(name) => nameClash(name, form.takenNames)"
        @commit="form.typedName = $event"
      />
      <SelectField
        label="Preset"
        :value="form.preset"
        :options="presets"
        @commit="form.preset = $event"
      />
      <p class="muted">{{ PRESETS[form.preset].summary }}.</p>
      <FieldRow label="Train on">{{ dataOf('train') }}</FieldRow>
      <FieldRow label="Test on">{{ dataOf('test') }}</FieldRow>
      <TrainingTime
        v-if="isModal && selection.sequence && !job"
        :key="selection.sequence.name"
        :timed="selection.sequence"
      />
      <BackendField v-if="form.uses('backend')" />
      <WarningNote
        v-if="!project.current.trainsWithPhysics"
        :text="describeUnknownMaterial(form.settings)"
      />
      <WarningNote
        v-if="lacksTest"
        text="To score the model on a motion it has not seen, give a sequence the Test role."
      />
    </PanelSection>
    <AdvancedSettings />
    <template #action>
      <ProblemSummary only-training />
      <JobProgress
        v-if="job"
        :job
        :counts="['simulate', 'check', 'evaluate'].includes(job.request.kind) ? 'frames' : 'steps'"
        stop-label="Stop"
      />
      <template v-else-if="selection.run?.status === 'finished' && !selection.run.outOfDate">
        <CommandButton command="run.train" />
        <AppButton
          label="Continue to Inspect"
          :icon="ArrowRight"
          look="primary"
          @click="selection.step = 'inspect'"
        />
      </template>
      <template v-else>
        <p v-if="unsimulated > 0" class="muted">
          {{ formatCount(unsimulated, 'sequence') }} will be simulated first.
        </p>
        <MainAction command="run.train" />
      </template>
    </template>
  </StepPanel>
</template>
