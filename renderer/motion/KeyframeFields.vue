<script setup lang="ts">
import { computed } from 'vue';
import { EASINGS } from '../../core/scene/motions/specs.ts';
import CommandButton from '../commands/CommandButton.vue';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import SelectField from '../ui/SelectField.vue';
import VectorField from '../ui/VectorField.vue';
import { minus } from '../viewport/vectors.ts';
import { useKeying } from './keying-store.ts';

const [project, selection, keying] = [useProject(), useSelection(), useKeying()];
const key = computed(() => keying.keysHere.at(0));
const grasps = computed(() => [
  ['all', 'All grasps together'] as const,
  ...project.scene.grasps.map(({ name }, index) => [String(index), name] as const),
]);

function choose(value: string): void {
  selection.selectPart(
    value === 'all' ? { kind: 'cloth' } : { kind: 'grasp', index: Number(value) },
  );
}
</script>

<template>
  <SelectField
    label="Move"
    :value="String(selection.graspIndex ?? 'all')"
    :options="grasps"
    @commit="choose"
  />
  <p v-if="keying.obstacle" class="muted">{{ keying.obstacle }}</p>
  <VectorField
    v-else
    label="Offset"
    unit="m"
    :value="keying.meanOffset"
    @commit="keying.setKey(minus($event, keying.meanOffset))"
  />
  <template v-if="key && !keying.obstacle">
    <VectorField
      label="Turn"
      unit="°"
      :value="key.rotation ?? [0, 0, 0]"
      @commit="keying.setKey(undefined, { rotation: $event })"
    />
    <SelectField
      label="Easing"
      :value="key.easing"
      :options="EASINGS.map((easing) => [easing, easing])"
      @commit="keying.setKey(undefined, { easing: $event })"
    />
  </template>
  <div class="row">
    <CommandButton command="edit.setKey" class="grow" />
    <CommandButton command="edit.deleteKey" class="grow" />
  </div>
</template>
