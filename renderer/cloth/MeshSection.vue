<script setup lang="ts">
import { computed } from 'vue';
import { MAX_SHEET_RESOLUTION, TSHIRT_RESOLUTION } from '../../core/mesh/limits.ts';
import SceneWarnings from '../motion/SceneWarnings.vue';
import { useWarnings } from '../motion/warnings-store.ts';
import { useProject } from '../project/project-store.ts';
import AppButton from '../ui/AppButton.vue';
import FieldRow from '../ui/FieldRow.vue';
import { formatCount } from '../ui/format.ts';
import NumberField from '../ui/NumberField.vue';
import PanelSection from '../ui/PanelSection.vue';
import VectorField from '../ui/VectorField.vue';
import WarningNote from '../ui/WarningNote.vue';
import { changeMesh } from './cloth-edits.ts';
import FileAxes from './FileAxes.vue';
import JoinFields from './JoinFields.vue';
import { UNHELD, useMarkedPlaces } from './marked-places-store.ts';
import MeshFacts from './MeshFacts.vue';
import RepairList from './RepairList.vue';
import TextureNotes from './TextureNotes.vue';

const [project, marked] = [useProject(), useMarkedPlaces()];
const unheld = computed(() =>
  project.scene.grasps.length > 0 ? project.current.unheldPieces.length : 0,
);
const warnings = useWarnings();
/** Those that have no note of their own here. */
const otherWarnings = computed(() => {
  const noted = [
    'unheld-piece',
    'crossed-at-rest',
    ...project.current.mesh.advice.map(({ kind }) => kind),
  ];
  return warnings.ofCloth.filter(({ kind }) => !noted.includes(kind));
});
const spec = computed(() => project.scene.mesh);
</script>

<template>
  <PanelSection title="Mesh">
    <template v-if="spec.kind === 'file'">
      <FieldRow label="File">{{ spec.path }}</FieldRow>
      <FileAxes
        :scale="spec.scale"
        :up="spec.up"
        :longest-side="Math.max(...project.current.mesh.bounds.size) / spec.scale"
        @change="project.edit(changeMesh($event))"
      />
    </template>
    <template v-else-if="spec.kind === 'sheet'">
      <NumberField
        label="Side"
        unit="m"
        :value="spec.size"
        :limits="{ above: 0 }"
        @commit="project.edit(changeMesh({ size: $event }))"
      />
      <NumberField
        label="Resolution"
        unit="vertices a side"
        :value="spec.resolution"
        :limits="{ min: 2, max: MAX_SHEET_RESOLUTION, integer: true }"
        @commit="project.edit(changeMesh({ resolution: $event }))"
      />
    </template>
    <template v-else-if="spec.kind === 'tshirt'">
      <NumberField
        label="Body width"
        unit="m"
        :value="spec.size"
        :limits="{ above: 0 }"
        @commit="project.edit(changeMesh({ size: $event }))"
      />
      <NumberField
        label="Resolution"
        unit="cells across"
        :value="spec.resolution"
        :limits="{ min: TSHIRT_RESOLUTION.least, max: TSHIRT_RESOLUTION.most, integer: true }"
        @commit="project.edit(changeMesh({ resolution: $event }))"
      />
    </template>
    <NumberField
      v-else
      label="Radius"
      unit="m"
      :value="spec.radius"
      :limits="{ above: 0 }"
      @commit="project.edit(changeMesh({ radius: $event }))"
    />
    <VectorField
      label="Place"
      unit="m"
      :value="spec.position ?? [0, 0, 0]"
      @commit="project.edit(changeMesh({ position: $event }))"
    />
    <VectorField
      label="Rotation"
      unit="°"
      :value="spec.rotation ?? [0, 0, 0]"
      @commit="project.edit(changeMesh({ rotation: $event }))"
    />
    <MeshFacts :report="project.current.mesh" :metres="project.current.mesh.bounds.size" />
    <JoinFields
      v-if="spec.kind === 'file'"
      :options="spec"
      :scale="spec.scale"
      :advice="project.current.mesh.advice"
      @change="project.edit(changeMesh($event))"
    />
    <RepairList
      v-if="spec.kind === 'file'"
      :repairs="project.current.mesh.repairs"
      :model-value="marked.shown"
      @update:model-value="marked.show"
    />
    <TextureNotes v-if="spec.kind === 'file'" :mesh-path="spec.path" />
    <SceneWarnings :warnings="otherWarnings" />
    <WarningNote
      v-if="unheld > 0"
      :text="`No grasp holds ${formatCount(unheld, 'piece')}, which would fall. Hold every piece before you train.`"
    >
      <AppButton label="Show where" @click="marked.show(UNHELD)" />
    </WarningNote>
  </PanelSection>
</template>
