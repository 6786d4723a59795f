<script setup lang="ts">
import type { ObstacleMotion } from '../../core/scene/obstacles/specs.ts';
import type { SequenceSpec } from '../../core/scene/schema.ts';
import { OBSTACLE_KINDS } from '../cloth/obstacle-commands.ts';
import ObstacleTable from '../cloth/ObstacleTable.vue';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import PanelSection from '../ui/PanelSection.vue';
import { changeSequence } from './motion-edits.ts';

const props = defineProps<{ sequence: SequenceSpec }>();
const [project, selection] = [useProject(), useSelection()];

function change(obstacle: number, motion: ObstacleMotion | undefined): void {
  const all = props.sequence.obstacleMotions?.filter((each) => each.obstacle !== obstacle) ?? [];
  if (motion) all.push({ obstacle, motion });
  const obstacleMotions = all.length > 0 ? all : undefined;
  void project.edit(changeSequence(selection.sequenceIndex, { obstacleMotions }));
}
</script>

<template>
  <PanelSection v-if="project.scene.obstacles.length > 0" title="Obstacle motions" closed>
    <p class="muted">
      A table here moves an obstacle in this sequence alone. A model cannot learn that.
    </p>
    <template
      v-for="({ kind }, index) in project.scene.obstacles"
      :key="`${sequence.name} ${index}`"
    >
      <strong>{{ OBSTACLE_KINDS[kind].title }} {{ index + 1 }}</strong>
      <ObstacleTable
        :label="`Move ${kind} ${index + 1} by a table…`"
        :motion="sequence.obstacleMotions?.find(({ obstacle }) => obstacle === index)?.motion"
        @change="change(index, $event)"
      />
    </template>
  </PanelSection>
</template>
