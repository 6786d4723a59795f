<script setup lang="ts">
import { ArrowRight } from '@lucide/vue';
import { computed } from 'vue';
import { MAX_FRAMES } from '../../core/scene/fields.ts';
import type { Motion, SequenceSpec } from '../../core/scene/schema.ts';
import CommandButton from '../commands/CommandButton.vue';
import MainAction from '../commands/MainAction.vue';
import JobProgress from '../jobs/JobProgress.vue';
import { useJobs } from '../jobs/jobs-store.ts';
import { nameClash } from '../project/names.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import AppButton from '../ui/AppButton.vue';
import EmptyHint from '../ui/EmptyHint.vue';
import { formatCount, formatNumber } from '../ui/format.ts';
import NumberField from '../ui/NumberField.vue';
import PanelSection from '../ui/PanelSection.vue';
import SelectField from '../ui/SelectField.vue';
import StepPanel from '../ui/StepPanel.vue';
import TextField from '../ui/TextField.vue';
import WarningNote from '../ui/WarningNote.vue';
import FileMotionFields from './FileMotionFields.vue';
import ImportMotionDialog from './ImportMotionDialog.vue';
import KeyframeFields from './KeyframeFields.vue';
import { changeMotion, changeSequence } from './motion-edits.ts';
import { defaultMotion, MOTION_TITLES, unusedSeed } from './motion-kinds.ts';
import { useNewSequence } from './new-sequence-store.ts';
import RandomFields from './RandomFields.vue';
import SwingFields from './SwingFields.vue';

const [project, selection, jobs] = [useProject(), useSelection(), useJobs()];
const newSequence = useNewSequence();
const sequence = computed(() => selection.sequence);
const unconverged = computed(() => selection.sequenceState?.unconverged ?? 0);
const pending = computed(() => project.current.sequences.filter(({ status }) => status !== 'done'));
const kinds = computed(() =>
  (Object.entries(MOTION_TITLES) as [Motion['kind'], string][]).filter(
    ([kind]) => kind !== 'file' || sequence.value?.motion.kind === 'file',
  ),
);

function change(changes: Partial<SequenceSpec>): void {
  void project.edit(changeSequence(selection.sequenceIndex, changes));
}

function tune(changes: Partial<Motion>): void {
  void project.edit(changeMotion(selection.sequenceIndex, changes));
}

function chooseKind(kind: Motion['kind']): void {
  change({
    motion: defaultMotion(kind, project.current.mesh, unusedSeed(project.scene.sequences)),
  });
}
</script>

<template>
  <StepPanel>
    <ImportMotionDialog
      v-if="newSequence.importing"
      v-bind="newSequence.importing"
      @close="newSequence.importing = undefined"
    />
    <template v-if="sequence">
      <PanelSection title="Sequence">
        <template #actions>
          <CommandButton command="project.importMotion" look="icon" />
          <CommandButton command="edit.copySequence" look="icon" />
          <CommandButton command="edit.deleteSequence" look="icon" />
        </template>
        <TextField
          label="Name"
          :value="sequence.name"
          :check="(name) => nameClash(name, project.scene.sequences)"
          @commit="change({ name: $event })"
        />
        <SelectField
          label="Role"
          :value="sequence.role"
          :options="[
            ['train', 'Train: learn from it'],
            ['test', 'Test: score on it'],
          ]"
          @commit="change({ role: $event })"
        />
        <NumberField
          label="Length"
          :unit="`frames, ${formatNumber(sequence.frames / project.scene.frameRate)} s`"
          :value="sequence.frames"
          :limits="{ min: 1, max: MAX_FRAMES, integer: true }"
          @commit="change({ frames: $event })"
        />
        <WarningNote v-if="selection.sequenceState?.error" :text="selection.sequenceState.error" />
        <WarningNote
          v-if="unconverged > 0"
          :text="`${formatCount(unconverged, 'frame')} missed the tolerance. Slow the motion, or keep the grasps from pulling apart.`"
        />
      </PanelSection>
      <PanelSection title="Motion">
        <SelectField
          label="Kind"
          :value="sequence.motion.kind"
          :options="kinds"
          @commit="chooseKind"
        />
        <KeyframeFields v-if="sequence.motion.kind === 'keyframes'" />
        <SwingFields
          v-else-if="sequence.motion.kind === 'back-and-forth'"
          :motion="sequence.motion"
          @change="tune"
        />
        <RandomFields
          v-else-if="sequence.motion.kind === 'random'"
          :motion="sequence.motion"
          @change="tune"
        />
        <FileMotionFields
          v-else-if="sequence.motion.kind === 'file'"
          :motion="sequence.motion"
          @change="tune"
        />
        <p v-else class="muted">The grasps stay at rest, and the cloth settles under them.</p>
      </PanelSection>
    </template>
    <EmptyHint v-else text="A sequence is one motion of the grasps. A model learns from several.">
      <CommandButton command="edit.addSequence" />
      <CommandButton command="project.importMotion" />
    </EmptyHint>
    <template #action>
      <JobProgress
        v-if="jobs.simulation"
        :job="jobs.simulation"
        counts="frames"
        stop-label="Cancel"
      />
      <template v-else-if="sequence && pending.length === 0">
        <p class="muted">Every sequence is simulated and up to date.</p>
        <AppButton
          label="Continue to Train"
          :icon="ArrowRight"
          look="primary"
          @click="selection.step = 'train'"
        />
      </template>
      <template v-else>
        <p v-if="sequence" class="muted">
          {{ formatCount(pending.length, 'sequence') }} missing or out of date.
        </p>
        <MainAction command="run.simulate" />
      </template>
    </template>
  </StepPanel>
</template>
