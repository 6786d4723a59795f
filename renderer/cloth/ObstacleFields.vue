<script setup lang="ts">
import { computed } from 'vue';
import type { ObstacleSpec } from '../../core/scene/obstacles/specs.ts';
import { useDraft } from '../project/draft-store.ts';
import { useProject } from '../project/project-store.ts';
import NumberField from '../ui/NumberField.vue';
import SelectField from '../ui/SelectField.vue';
import VectorField from '../ui/VectorField.vue';
import { changeObstacle } from './cloth-edits.ts';
import ObstacleKeys from './ObstacleKeys.vue';
import ObstacleTable from './ObstacleTable.vue';

const props = defineProps<{ index: number }>();
const [project, draft] = [useProject(), useDraft()];
const obstacle = computed(() => draft.scene.obstacles[props.index]);

const POSITIVE = { above: 0 };
const UP_AXES = [
  ['z', 'Z'],
  ['y', 'Y'],
] as const;

function change(changes: Partial<ObstacleSpec>): void {
  void project.edit(changeObstacle(props.index, changes));
}
</script>

<template>
  <p v-if="obstacle.motion?.relative === false" class="muted">Its table says where it is.</p>
  <NumberField
    v-else-if="obstacle.kind === 'floor'"
    label="Height"
    unit="m"
    :value="obstacle.height"
    @commit="change({ height: $event })"
  />
  <VectorField
    v-else
    label="Centre"
    unit="m"
    :value="obstacle.center"
    @commit="change({ center: $event })"
  />
  <NumberField
    v-if="'radius' in obstacle"
    label="Radius"
    unit="m"
    :value="obstacle.radius"
    :limits="POSITIVE"
    @commit="change({ radius: $event })"
  />
  <NumberField
    v-if="obstacle.kind === 'capsule'"
    label="Length"
    unit="m"
    hint="Between the centres of its two ends"
    :value="obstacle.length"
    :limits="POSITIVE"
    @commit="change({ length: $event })"
  />
  <VectorField
    v-if="obstacle.kind === 'box'"
    label="Sides"
    unit="m"
    :value="obstacle.size"
    @commit="change({ size: $event })"
  />
  <template v-if="obstacle.kind === 'mesh'">
    <NumberField
      label="Its unit"
      unit="m"
      :value="obstacle.scale"
      :limits="POSITIVE"
      @commit="change({ scale: $event })"
    />
    <SelectField
      label="Its up axis"
      :value="obstacle.up"
      :options="UP_AXES"
      @commit="change({ up: $event })"
    />
  </template>
  <VectorField
    v-if="obstacle.kind !== 'floor' && obstacle.kind !== 'sphere'"
    label="Turn"
    unit="°"
    :value="obstacle.rotation ?? [0, 0, 0]"
    @commit="change({ rotation: $event })"
  />
  <NumberField
    label="Friction"
    hint="Coulomb's coefficient: the tangent of the slope at which cloth starts to slide"
    :value="obstacle.friction ?? 0"
    :limits="{ min: 0, max: 10 }"
    @commit="change({ friction: $event })"
  />
  <ObstacleKeys
    v-if="!obstacle.motion"
    :keys="obstacle.keys ?? []"
    @change="change({ keys: $event.length > 0 ? $event : undefined })"
  />
  <ObstacleTable
    v-if="!obstacle.keys?.length"
    :key="index"
    label="Follow a table…"
    :motion="obstacle.motion"
    @change="change({ motion: $event })"
  />
</template>
