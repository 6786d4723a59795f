<script setup lang="ts">
import { computed } from 'vue';
import CommandButton from '../commands/CommandButton.vue';
import { useDraft } from '../project/draft-store.ts';
import { nameClash } from '../project/names.ts';
import { useProject } from '../project/project-store.ts';
import NumberField from '../ui/NumberField.vue';
import PanelSection from '../ui/PanelSection.vue';
import TextField from '../ui/TextField.vue';
import VectorField from '../ui/VectorField.vue';
import { changeGrasp, changeObstacle } from './cloth-edits.ts';

const props = defineProps<{ kind: 'grasp' | 'obstacle'; index: number }>();
const [project, draft] = [useProject(), useDraft()];
const grasp = computed(() => project.scene.grasps[props.index]);
const obstacle = computed(() => draft.scene.obstacles[props.index]);

const indicesIn = (text: string): number[] => (text.match(/\d+/g) ?? []).map(Number);

function checkIndices(text: string): string | undefined {
  return /^\d[\d\s,]*$/.test(text) ? undefined : 'Enter vertex numbers from 0, such as 0, 1, 2.';
}
</script>

<template>
  <PanelSection :title="kind === 'grasp' ? 'Grasp' : 'Sphere'">
    <template #actions><CommandButton command="edit.deletePart" look="icon" /></template>
    <template v-if="kind === 'grasp'">
      <TextField
        label="Name"
        :value="grasp.name"
        :check="(name) => nameClash(name, project.scene.grasps)"
        @commit="project.edit(changeGrasp(grasp.name, { name: $event }))"
      />
      <TextField
        label="Vertices"
        :value="grasp.vertices.join(', ')"
        :check="checkIndices"
        @commit="project.edit(changeGrasp(grasp.name, { vertices: indicesIn($event) }))"
      />
    </template>
    <template v-else>
      <VectorField
        label="Centre"
        unit="m"
        :value="obstacle.center"
        @commit="project.edit(changeObstacle(index, { center: $event }))"
      />
      <NumberField
        label="Radius"
        unit="m"
        :value="obstacle.radius"
        :limits="{ above: 0 }"
        @commit="project.edit(changeObstacle(index, { radius: $event }))"
      />
    </template>
  </PanelSection>
</template>
