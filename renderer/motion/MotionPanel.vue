<script setup lang="ts">
import { ArrowLeft, ArrowRight } from '@lucide/vue';
import { computed } from 'vue';
import { MAX_FRAMES } from '../../core/scene/fields.ts';
import type { SequenceSpec } from '../../core/scene/schema.ts';
import type { SceneWarning } from '../../core/scene/warnings.ts';
import ColoringFields from '../coloring/ColoringFields.vue';
import CommandButton from '../commands/CommandButton.vue';
import MainAction from '../commands/MainAction.vue';
import HealthSection from '../health/HealthSection.vue';
import ProblemSummary from '../health/ProblemSummary.vue';
import JobProgress from '../jobs/JobProgress.vue';
import { useJobs } from '../jobs/jobs-store.ts';
import FitSection from '../observations/FitSection.vue';
import ObservationsSection from '../observations/ObservationsSection.vue';
import { usePlayback } from '../playback/playback-store.ts';
import { nameClash } from '../project/names.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import AppButton from '../ui/AppButton.vue';
import EmptyHint from '../ui/EmptyHint.vue';
import { formatCount, formatNumber } from '../ui/format.ts';
import NumberField from '../ui/NumberField.vue';
import PanelSection from '../ui/PanelSection.vue';
import StepPanel from '../ui/StepPanel.vue';
import TextField from '../ui/TextField.vue';
import WarningNote from '../ui/WarningNote.vue';
import CrumpledDatasetDialog from './CrumpledDatasetDialog.vue';
import { NOTHING_HOLDS, wouldOnlyFall } from './falling.ts';
import ImportFramesDialog from './ImportFramesDialog.vue';
import ImportMotionDialog from './ImportMotionDialog.vue';
import MakeDatasetDialog from './MakeDatasetDialog.vue';
import { changeSequence, renameSequence } from './motion-edits.ts';
import MotionSection from './MotionSection.vue';
import { useNewSequence } from './new-sequence-store.ts';
import ObstacleMotionsSection from './ObstacleMotionsSection.vue';
import RecordingSection from './RecordingSection.vue';
import RoleField from './RoleField.vue';
import SceneWarnings from './SceneWarnings.vue';
import StartFields from './StartFields.vue';
import { useTrack } from './track-store.ts';
import { useWarnings } from './warnings-store.ts';

const [project, selection, jobs] = [useProject(), useSelection(), useJobs()];
const [newSequence, playback, shown] = [useNewSequence(), usePlayback(), useTrack()];
const sequence = computed(() => shown.sequence);
const pending = computed(() => project.current.sequences.filter(({ status }) => status !== 'done'));
const warnings = useWarnings();
/** The first warning of each sequence that waits to be simulated. */
const ahead = computed(() =>
  pending.value.flatMap(({ name }) => warnings.ofSequence(name).slice(0, 1)),
);

function change(changes: Partial<SequenceSpec>): void {
  void project.edit(changeSequence(selection.sequenceIndex, changes));
}

function show({ sequence: name, frame = 0 }: SceneWarning): void {
  playback.showSequence(project.scene.sequences.findIndex((each) => each.name === name));
  playback.seek(frame);
}
</script>

<template>
  <StepPanel>
    <ImportMotionDialog
      v-if="newSequence.importing"
      v-bind="newSequence.importing"
      @close="newSequence.importing = undefined"
    />
    <ImportFramesDialog
      v-if="newSequence.importingFrames"
      v-bind="newSequence.importingFrames"
      @close="newSequence.importingFrames = undefined"
    />
    <CrumpledDatasetDialog
      v-if="newSequence.isCrumpling"
      @close="newSequence.isCrumpling = false"
    />
    <template v-if="sequence">
      <MakeDatasetDialog
        v-if="newSequence.isMultiplying"
        :source="sequence"
        @close="newSequence.isMultiplying = false"
      />
      <PanelSection title="Sequence">
        <template #actions>
          <CommandButton command="project.importMotion" look="icon" />
          <CommandButton command="project.importFrames" look="icon" />
          <CommandButton command="edit.copySequence" look="icon" />
          <CommandButton command="edit.deleteSequence" look="icon" />
        </template>
        <TextField
          label="Name"
          :value="sequence.name"
          :check="(name) => nameClash(name, project.scene.sequences)"
          @commit="project.edit(renameSequence(sequence.name, $event))"
        />
        <RoleField :role="sequence.role" @commit="change({ role: $event })" />
        <NumberField
          label="Length"
          :unit="`frames, ${formatNumber(sequence.frames / project.scene.frameRate)} s`"
          :value="sequence.frames"
          :limits="{ min: 1, max: MAX_FRAMES, integer: true }"
          @commit="change({ frames: $event })"
        />
        <StartFields v-if="!sequence.recording" :sequence @commit="change({ start: $event })" />
        <WarningNote v-if="selection.sequenceState?.error" :text="selection.sequenceState.error" />
      </PanelSection>
      <PanelSection title="Display"><ColoringFields /></PanelSection>
      <HealthSection />
      <RecordingSection v-if="sequence.recording" :recording="sequence.recording" />
      <MotionSection v-else :sequence />
      <ObstacleMotionsSection :sequence />
      <ObservationsSection :sequence />
      <FitSection />
    </template>
    <EmptyHint v-else text="A sequence is one motion of the grasps. A model learns from several.">
      <CommandButton command="edit.addSequence" />
      <CommandButton command="project.importMotion" />
      <CommandButton command="project.importFrames" />
      <CommandButton command="edit.makeCrumpledDataset" />
    </EmptyHint>
    <template v-if="wouldOnlyFall(project.scene)" #action>
      <WarningNote :text="NOTHING_HOLDS" />
      <AppButton
        label="Back to Cloth"
        :icon="ArrowLeft"
        look="primary"
        @click="selection.step = 'cloth'"
      />
    </template>
    <template v-else #action>
      <div
        v-if="warnings.ofCloth.length + warnings.ofSelected.length > 0"
        class="warnings"
        role="group"
        aria-label="Warnings"
        tabindex="0"
      >
        <SceneWarnings :warnings="[...warnings.ofCloth, ...warnings.ofSelected]">
          <template #frame="{ warning }">
            <AppButton label="Show that frame" @click="show(warning)" />
          </template>
        </SceneWarnings>
      </div>
      <WarningNote
        v-if="warnings.ofSelected.length === 0 && ahead.length > 0"
        :text="`There are warnings for ${formatCount(ahead.length, 'other sequence')}.`"
      >
        <AppButton label="Show the first" @click="show(ahead[0])" />
      </WarningNote>
      <CommandButton v-if="sequence && !jobs.simulation" command="edit.makeDataset" />
      <JobProgress
        v-if="jobs.simulation"
        :job="jobs.simulation"
        counts="frames"
        stop-label="Cancel"
      />
      <template v-else-if="sequence && pending.length === 0">
        <ProblemSummary v-if="!selection.sequenceState?.health?.problems.length" />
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

<style scoped>
.warnings {
  display: grid;
  gap: 6px;
  max-height: 32vh;
  overflow-y: auto;
}
</style>
