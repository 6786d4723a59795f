<script setup lang="ts">
import { computed } from 'vue';
import type { MotionOf } from '../../core/scene/schema.ts';
import FileAxes from '../cloth/FileAxes.vue';
import { useProject } from '../project/project-store.ts';
import FieldRow from '../ui/FieldRow.vue';
import SelectField from '../ui/SelectField.vue';
import TextField from '../ui/TextField.vue';

type FileMotion = MotionOf<'file'>;

const props = defineProps<{ motion: FileMotion }>();
const emit = defineEmits<{ change: [changes: Partial<FileMotion>] }>();
const project = useProject();

const rows = computed(() =>
  [
    { name: 'time', usual: ['time'] },
    ...project.scene.grasps.map(({ name }) => ({
      name,
      usual: ['x', 'y', 'z'].map((axis) => `${name}_${axis}`),
    })),
  ].map(({ name, usual }) => ({
    name,
    count: usual.length,
    text: [new Map(Object.entries(props.motion.columns ?? {})).get(name) ?? usual]
      .flat()
      .join(', '),
  })),
);

function columnsIn(text: string): (string | number)[] {
  return text.split(/\s*,\s*/).map((column) => (/^\d+$/.test(column) ? Number(column) : column));
}

function checkColumns(text: string, count: number): string | undefined {
  if (columnsIn(text).length === count) return undefined;
  return count === 1 ? 'Name one column.' : 'Name three columns, with commas between them.';
}

function setColumns(name: string, text: string): void {
  const [x, y, z] = columnsIn(text);
  emit('change', { columns: { ...props.motion.columns, [name]: y === undefined ? x : [x, y, z] } });
}
</script>

<template>
  <FieldRow label="File">{{ motion.path }}</FieldRow>
  <FileAxes :scale="motion.scale" :up="motion.up" @change="emit('change', $event)" />
  <SelectField
    label="Relative"
    :value="String(motion.relative)"
    :options="[
      ['false', 'No: world positions'],
      ['true', 'Yes: from the first row'],
    ]"
    @commit="emit('change', { relative: $event === 'true' })"
  />
  <p class="muted">Columns, by header or by number from 0:</p>
  <TextField
    v-for="{ name, count, text } in rows"
    :key="name + count"
    :label="name"
    :value="text"
    :check="(typed) => checkColumns(typed, count)"
    @commit="setColumns(name, $event)"
  />
</template>
