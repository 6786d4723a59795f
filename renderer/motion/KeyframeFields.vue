<script setup lang="ts">
import { computed } from 'vue';
import { centroid, subtract, type Vector3 } from '../../core/linalg/vector3.ts';
import type { Keyframe } from '../../core/scene/schema.ts';
import CommandButton from '../commands/CommandButton.vue';
import { useProject } from '../project/project-store.ts';
import SelectField from '../ui/SelectField.vue';
import VectorField from '../ui/VectorField.vue';
import { useKeying } from './keying-store.ts';
import MoversField from './MoversField.vue';

const EASING_TITLES: Record<Keyframe['easing'], string> = {
  smooth: 'Smooth',
  linear: 'Linear',
  'ease-in': 'Ease in',
  'ease-out': 'Ease out',
  spline: 'Spline',
};

const [project, keying] = [useProject(), useKeying()];
const posed = computed(() => keying.posedKeys());
const offset = computed(() => centroid(posed.value.map((key) => key.offset)));
const position = computed(() => centroid(posed.value.map(keying.positionOf)));
const easing = computed(() => {
  const [first, ...others] = new Set(keying.activeKeys.map((key) => key.easing));
  return others.length > 0 ? 'mixed' : first;
});
const easings = computed(() =>
  Object.entries({ ...EASING_TITLES, ...(easing.value === 'mixed' && { mixed: 'Mixed' }) }),
);

function turnTo(rotation: Vector3): void {
  void project.edit(keying.setKeys(posed.value.map((key) => ({ ...key, rotation }))));
}

function ease(choice: string): void {
  const keys = keying.activeKeys.map((key) => ({ ...key, easing: choice as Keyframe['easing'] }));
  void project.edit(keying.setKeys(keys, 'ease keys'));
}
</script>

<template>
  <MoversField :names="keying.chosenGrasps" @change="keying.chooseGrasps" />
  <p v-if="keying.obstacle" class="muted">{{ keying.obstacle }}</p>
  <template v-else>
    <VectorField
      label="Position"
      unit="m"
      :value="position"
      @commit="project.edit(keying.moved(subtract($event, position)))"
    />
    <VectorField
      label="Offset"
      unit="m"
      :value="offset"
      @commit="project.edit(keying.moved(subtract($event, offset)))"
    />
    <VectorField
      label="Turn"
      unit="°"
      :value="posed.at(0)?.rotation ?? [0, 0, 0]"
      @commit="turnTo"
    />
    <CommandButton command="edit.snapKeys" />
  </template>
  <SelectField
    v-if="easing"
    label="Easing"
    hint="Of the way to the selected keys"
    :value="easing"
    :options="easings"
    @commit="ease"
  />
  <div class="row">
    <CommandButton command="edit.setKey" class="grow" />
    <CommandButton command="edit.deleteKey" class="grow" />
  </div>
</template>
