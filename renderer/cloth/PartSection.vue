<script setup lang="ts">
import { computed } from 'vue';
import CommandButton from '../commands/CommandButton.vue';
import { nameClash } from '../project/names.ts';
import { useProject } from '../project/project-store.ts';
import PanelSection from '../ui/PanelSection.vue';
import TextField from '../ui/TextField.vue';
import { changeGrasp } from './cloth-edits.ts';
import GraspPlaceFields from './GraspPlaceFields.vue';
import GripperFields from './GripperFields.vue';
import { OBSTACLE_KINDS } from './obstacle-commands.ts';
import ObstacleFields from './ObstacleFields.vue';

const props = defineProps<{ kind: 'grasp' | 'obstacle'; index: number }>();
const project = useProject();
const grasp = computed(() => project.scene.grasps[props.index]);
</script>

<template>
  <PanelSection
    :title="kind === 'grasp' ? 'Grasp' : OBSTACLE_KINDS[project.scene.obstacles[index].kind].title"
  >
    <template #actions><CommandButton command="edit.deletePart" look="icon" /></template>
    <template v-if="kind === 'grasp'">
      <TextField
        label="Name"
        :value="grasp.name"
        :check="(name) => nameClash(name, project.scene.grasps)"
        @commit="project.edit(changeGrasp(grasp.name, { name: $event }))"
      />
      <GraspPlaceFields :index />
      <GripperFields :grasp />
    </template>
    <ObstacleFields v-else :index />
  </PanelSection>
</template>
