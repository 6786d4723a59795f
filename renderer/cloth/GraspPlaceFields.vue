<script setup lang="ts">
import { computed } from 'vue';
import { length, positionOf, subtract, toMillimetre } from '../../core/linalg/vector3.ts';
import { graspCenter } from '../../core/scene/grasps/grasp-poses.ts';
import type { GraspSpec } from '../../core/scene/schema.ts';
import { useProject } from '../project/project-store.ts';
import { formatCount } from '../ui/format.ts';
import NumberField from '../ui/NumberField.vue';
import SelectField from '../ui/SelectField.vue';
import TextField from '../ui/TextField.vue';
import VectorField from '../ui/VectorField.vue';
import { changeGrasp } from './cloth-edits.ts';

const props = defineProps<{ index: number }>();
const project = useProject();
const grasp = computed(() => project.scene.grasps[props.index]);
const held = computed(() => project.grasps.at(props.index));

const WAYS = [
  ['vertices', 'Vertex numbers'],
  ['position', 'A position and a radius'],
] as const;

function change(changes: Partial<GraspSpec>): void {
  void project.edit(changeGrasp(grasp.value.name, changes));
}

function giveBy(way: (typeof WAYS)[number][0]): void {
  const { mesh } = project;
  if (!mesh || !held.value) return;
  const { vertices } = held.value;
  if (way === 'vertices')
    return change({ vertices: vertices.map((at) => mesh.sourceVertex[at]), position: undefined });
  const position = toMillimetre(graspCenter(mesh.positions, held.value));
  const reach = vertices.reduce(
    (most, vertex) =>
      Math.max(most, length(subtract(positionOf(mesh.positions, vertex), position))),
    0,
  );
  change({ vertices: undefined, position, radius: Math.floor(1000 * reach + 1) / 1000 });
}

const indicesIn = (text: string): number[] => (text.match(/\d+/g) ?? []).map(Number);

function checkIndices(text: string): string | undefined {
  return /^\d[\d\s,]*$/.test(text) ? undefined : 'Enter vertex numbers from 0, such as 0, 1, 2.';
}
</script>

<template>
  <SelectField
    label="Given by"
    :value="grasp.position ? 'position' : 'vertices'"
    :options="WAYS"
    @commit="giveBy"
  />
  <template v-if="grasp.position">
    <VectorField
      label="Position"
      unit="m"
      :value="grasp.position"
      @commit="change({ position: $event })"
    />
    <NumberField
      label="Radius"
      unit="m"
      :value="grasp.radius"
      :limits="{ above: 0 }"
      @commit="change({ radius: $event })"
    />
    <p v-if="held" class="muted">
      It holds {{ formatCount(held.vertices.length, 'vertex', 'vertices') }}.
    </p>
  </template>
  <TextField
    v-else
    label="Vertices"
    :value="grasp.vertices?.join(', ') ?? ''"
    :check="checkIndices"
    @commit="change({ vertices: indicesIn($event) })"
  />
</template>
