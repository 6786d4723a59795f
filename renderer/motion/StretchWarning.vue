<script setup lang="ts">
import { computed } from 'vue';
import { describeOverstretch } from '../../core/scene/grasps/overstretch.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import WarningNote from '../ui/WarningNote.vue';

const [project, selection] = [useProject(), useSelection()];
const text = computed(() => {
  const found = selection.sequenceState?.overstretch;
  return found && `${describeOverstretch(found, project.scene.grasps)}. Keep them closer together.`;
});
</script>

<template>
  <WarningNote v-if="text" :text
    ><template v-if="$slots.default" #default><slot /></template
  ></WarningNote>
</template>
