<script setup lang="ts">
import { computed } from 'vue';
import { MAX_SHEET_RESOLUTION } from '../../core/mesh/limits.ts';
import { useProject } from '../project/project-store.ts';
import FieldRow from '../ui/FieldRow.vue';
import NumberField from '../ui/NumberField.vue';
import PanelSection from '../ui/PanelSection.vue';
import { changeMesh } from './cloth-edits.ts';
import FileAxes from './FileAxes.vue';
import MeshFacts from './MeshFacts.vue';

const project = useProject();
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
    <NumberField
      v-else
      label="Radius"
      unit="m"
      :value="spec.radius"
      :limits="{ above: 0 }"
      @commit="project.edit(changeMesh({ radius: $event }))"
    />
    <MeshFacts :report="project.current.mesh" :metres="project.current.mesh.bounds.size" />
  </PanelSection>
</template>
