<script setup lang="ts">
import { computed } from 'vue';
import type { MotionOf } from '../../core/scene/schema.ts';
import FileAxes from '../cloth/FileAxes.vue';
import { useProject } from '../project/project-store.ts';
import FieldRow from '../ui/FieldRow.vue';
import NumberField from '../ui/NumberField.vue';
import SelectField from '../ui/SelectField.vue';
import TextField from '../ui/TextField.vue';
import { columnsOf } from './file-columns.ts';

type FileMotion = MotionOf<'file'>;

const props = defineProps<{ motion: FileMotion }>();
const emit = defineEmits<{ change: [changes: Partial<FileMotion>] }>();
const project = useProject();

const TIME_UNITS = [
  ['', 'As the header says, or seconds'],
  ['s', 'Seconds'],
  ['ms', 'Milliseconds'],
  ['us', 'Microseconds'],
  ['ns', 'Nanoseconds'],
  ['frames', 'A count of frames'],
] as const;

const rows = computed(() =>
  ['time', ...project.scene.grasps.map(({ name }) => name)].map((name) => {
    const columns = columnsOf(props.motion, name);
    return { name, count: columns.length, text: columns.join(', ') };
  }),
);

function chooseTimeUnit(unit: (typeof TIME_UNITS)[number][0]): void {
  emit('change', { timeUnit: unit === 'frames' ? 1 / project.scene.frameRate : unit || undefined });
}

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
    label="Time unit"
    :value="typeof motion.timeUnit === 'number' ? 'frames' : (motion.timeUnit ?? '')"
    :options="TIME_UNITS"
    @commit="chooseTimeUnit"
  />
  <NumberField
    v-if="typeof motion.timeUnit === 'number'"
    label="Its rate"
    unit="frames/s"
    :value="1 / motion.timeUnit"
    :limits="{ min: 0.001 }"
    @commit="emit('change', { timeUnit: 1 / $event })"
  />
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
