<script setup lang="ts">
import { MODEL_FORMATS, SEQUENCE_FORMATS, TABLES } from '../../core/export/formats.ts';
import MainAction from '../commands/MainAction.vue';
import ProblemSummary from '../health/ProblemSummary.vue';
import ModelChoice from '../inspect/ModelChoice.vue';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import AppButton from '../ui/AppButton.vue';
import CheckField from '../ui/CheckField.vue';
import ChoiceButtons from '../ui/ChoiceButtons.vue';
import ChoiceField from '../ui/ChoiceField.vue';
import PanelSection from '../ui/PanelSection.vue';
import StepPanel from '../ui/StepPanel.vue';
import { useExport } from './export-store.ts';
import ExportWarnings from './ExportWarnings.vue';
import FormatList from './FormatList.vue';
import ModelWarnings from './ModelWarnings.vue';

const KINDS = [
  ['model', 'Model'],
  ['frames', 'Frames'],
  ['poses', 'Poses'],
  ['table', 'Tables'],
] as const;
const SOURCES = [
  ['reference', 'Reference'],
  ['learned', 'Learned'],
] as const;
const SCOPES = [
  ['one', 'This one'],
  ['all', 'All, as a .zip'],
] as const;
const MESHES = [
  ['cloth', 'As simulated'],
  ['original', 'As in the file'],
] as const;

const [project, selection, form] = [useProject(), useSelection(), useExport()];
</script>

<template>
  <StepPanel class="export-panel">
    <ChoiceButtons
      class="kinds"
      label="What to export"
      :value="form.kind"
      :options="KINDS"
      @commit="form.kind = $event"
    />
    <ModelChoice />
    <FormatList
      v-if="form.kind === 'model'"
      v-model="form.modelFormat"
      title="Format"
      :formats="MODEL_FORMATS"
      :support="form.support?.formats"
    >
      <CheckField
        v-if="form.modelFormat === 'onnx' && form.support?.restoresFolds"
        label="Restore folds in the graph"
        :value="form.folds"
        @commit="form.folds = $event"
      />
    </FormatList>
    <FormatList
      v-else-if="form.kind === 'table'"
      v-model="form.table"
      title="Table"
      :formats="TABLES"
    />
    <PanelSection v-else-if="form.kind === 'poses'" title="Table of poses">
      <p class="muted">
        A .csv for a robot, with a row for each frame of this sequence. It has the time, and each
        grasp's position, its turn as a quaternion, and whether it is closed.
      </p>
    </PanelSection>
    <template v-else>
      <PanelSection title="Contents">
        <ChoiceField
          label="Cloth"
          :value="form.source"
          :options="SOURCES"
          @commit="form.source = $event"
        />
        <ChoiceField
          label="Sequences"
          :value="form.scope"
          :options="SCOPES"
          @commit="form.scope = $event"
        />
        <ChoiceField
          v-if="project.scene.mesh.kind === 'file'"
          label="Mesh"
          hint="Repaired and in metres, or with the file's own vertices, faces, UVs, units and axes"
          :value="form.mesh"
          :options="MESHES"
          @commit="form.mesh = $event"
        />
      </PanelSection>
      <FormatList v-model="form.frameFormat" title="Format" :formats="SEQUENCE_FORMATS" />
      <ExportWarnings />
    </template>
    <template #action>
      <ModelWarnings v-if="form.kind === 'model'" />
      <ProblemSummary
        v-if="form.kind === 'frames' && form.source === 'reference'"
        :sequence="form.scope === 'one' ? selection.sequence?.name : undefined"
      />
      <ProblemSummary
        v-else-if="form.kind === 'model' && selection.run?.outOfDate === false"
        only-training
      />
      <div v-if="form.cancel" class="row writing">
        <span class="grow" role="status">Writing the file…</span>
        <AppButton label="Cancel" @click="form.cancel" />
      </div>
      <MainAction v-else :command="`export.${form.kind}`" />
    </template>
  </StepPanel>
</template>

<style scoped>
.export-panel {
  --label-width: 66px;
}
.kinds {
  margin: 10px 10px 2px;
}
.writing {
  height: 30px;
}
</style>
