<script setup lang="ts">
import { FINGER_REACH } from '../../core/scene/grasps/takings.ts';
import type { GraspSpec } from '../../core/scene/schema.ts';
import { useProject } from '../project/project-store.ts';
import NumberField from '../ui/NumberField.vue';
import SelectField from '../ui/SelectField.vue';
import { changeGrasp } from './cloth-edits.ts';

const props = defineProps<{ grasp: GraspSpec }>();
const project = useProject();

const TAKES = [
  ['own', 'Its own vertices'],
  ['nearest', 'The nearest cloth'],
] as const;

function change(changes: Partial<GraspSpec>): void {
  void project.edit(changeGrasp(props.grasp.name, changes));
}

function choose(takes: (typeof TAKES)[number][0]): void {
  const { radius = FINGER_REACH } = props.grasp;
  change(takes === 'own' ? { takes: undefined } : { takes, radius });
}
</script>

<template>
  <SelectField
    label="Takes"
    hint="What it holds when it closes again"
    :value="grasp.takes ?? 'own'"
    :options="TAKES"
    @commit="choose"
  />
  <template v-if="grasp.takes === 'nearest'">
    <NumberField
      v-if="!grasp.position"
      label="Radius"
      unit="m"
      :value="grasp.radius"
      placeholder="By the mesh"
      :limits="{ above: 0 }"
      @commit="change({ radius: $event })"
    />
    <p class="muted">
      On closing, it takes every layer within its radius, or nothing. A model cannot learn that.
    </p>
  </template>
</template>
