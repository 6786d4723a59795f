<script setup lang="ts">
import { computed } from 'vue';
import { toMillimetre } from '../../../core/linalg/vector3.ts';
import CommandButton from '../../commands/CommandButton.vue';
import CodeSnippet from '../../export/CodeSnippet.vue';
import { useProject } from '../../project/project-store.ts';
import { useSelection } from '../../shell/selection-store.ts';
import ChoiceField from '../../ui/ChoiceField.vue';
import FieldRow from '../../ui/FieldRow.vue';
import { formatCount, formatNumber } from '../../ui/format.ts';
import PanelSection from '../../ui/PanelSection.vue';
import { shellCommand } from '../../ui/shell-command.ts';
import VectorField from '../../ui/VectorField.vue';
import { usePose } from './pose-store.ts';

const GRAVITY = [
  ['on', 'On'],
  ['off', 'Off'],
] as const;

const [project, selection, posing] = [useProject(), useSelection(), usePose()];
const held = computed(() => posing.holds.find(({ vertex }) => vertex === posing.selected));

const command = computed(() => {
  const { path } = project.current;
  const lines = [
    ['selvage', 'pose', path],
    ['--model', selection.run?.name ?? '', ...(posing.gravity ? ['--gravity'] : [])],
    ...posing.holds.map(({ vertex, at }) => [
      '--hold',
      `${project.mesh?.sourceVertex[vertex]}=${toMillimetre(at).join()}`,
    ]),
    ['--out', 'pose.obj'],
  ];
  return shellCommand(lines, path);
});
</script>

<template>
  <PanelSection title="Still shape">
    <p class="muted">
      The shape of least energy that the model can make, held at these vertices. It may stretch more
      than real cloth would, which Strain shows.
    </p>
    <ChoiceField
      label="Gravity"
      :value="posing.gravity ? 'on' : 'off'"
      :options="GRAVITY"
      @commit="posing.gravity = $event === 'on'"
    />
    <FieldRow label="Held">{{ formatCount(posing.holds.length, 'vertex', 'vertices') }}</FieldRow>
    <FieldRow label="Energy" hint="Stretch and bend, and with gravity the height above rest">
      <output v-if="posing.pose" class="figures" aria-label="Energy" aria-live="off">
        {{ formatNumber(posing.pose.energy) }} J{{ posing.isSolving ? ', falling' : '' }}
      </output>
    </FieldRow>
    <VectorField
      v-if="held"
      label="Position"
      unit="m"
      :value="held.at"
      @commit="posing.move(held.vertex, $event)"
    />
    <div class="row">
      <CommandButton class="grow" command="model.release" />
      <CommandButton class="grow" command="model.resetPose" />
    </div>
  </PanelSection>
  <PanelSection title="As a command" closed>
    <CodeSnippet v-bind="command" />
  </PanelSection>
</template>
