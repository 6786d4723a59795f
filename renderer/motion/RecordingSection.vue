<script setup lang="ts">
import { recordingAxes } from '../../core/scene/recording.ts';
import type { RecordingSpec } from '../../core/scene/schema.ts';
import FileAxes from '../cloth/FileAxes.vue';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import FieldRow from '../ui/FieldRow.vue';
import NumberField from '../ui/NumberField.vue';
import PanelSection from '../ui/PanelSection.vue';
import MaterialChoice from './MaterialChoice.vue';
import { changeSequence } from './motion-edits.ts';

const props = defineProps<{ recording: RecordingSpec }>();
const [project, selection] = [useProject(), useSelection()];

function change(changes: Partial<RecordingSpec>): void {
  void project.edit(
    changeSequence(selection.sequenceIndex, { recording: { ...props.recording, ...changes } }),
  );
}
</script>

<template>
  <PanelSection title="Imported frames">
    <FieldRow label="File">{{ recording.path }}</FieldRow>
    <NumberField
      label="First frame"
      :value="recording.first"
      :limits="{ min: 0, integer: true }"
      @commit="change({ first: $event })"
    />
    <FileAxes v-bind="recordingAxes(recording, project.scene.mesh)" @change="change" />
    <MaterialChoice :is-same="recording.sameMaterial" @commit="change({ sameMaterial: $event })" />
  </PanelSection>
</template>
