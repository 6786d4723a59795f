<script setup lang="ts">
import { computed } from 'vue';
import type { TableSpec } from '../../core/scene/motions/file-columns.ts';
import FileAxes from '../cloth/FileAxes.vue';
import { useProject } from '../project/project-store.ts';
import FieldRow from '../ui/FieldRow.vue';
import NumberField from '../ui/NumberField.vue';
import SelectField from '../ui/SelectField.vue';
import { withRate } from './file-columns.ts';

const props = defineProps<{ table: TableSpec }>();
const emit = defineEmits<{ change: [changes: Partial<TableSpec>] }>();
const project = useProject();

const TIME_UNITS = [
  ['', 'As the header says, or seconds'],
  ['s', 'Seconds'],
  ['ms', 'Milliseconds'],
  ['us', 'Microseconds'],
  ['ns', 'Nanoseconds'],
  ['frames', 'A count of frames'],
  ['rate', 'No time: evenly spaced rows'],
] as const;

const timeUnit = computed(() => {
  const { rate, timeUnit: unit = '' } = props.table;
  if (rate !== undefined) return 'rate';
  return typeof unit === 'number' ? 'frames' : unit;
});

function chooseTimeUnit(unit: (typeof TIME_UNITS)[number][0]): void {
  const { frameRate } = project.scene;
  if (unit === 'rate') return emit('change', withRate(props.table, frameRate));
  emit('change', {
    rate: undefined,
    timeUnit: unit === 'frames' ? 1 / frameRate : unit || undefined,
  });
}
</script>

<template>
  <FieldRow label="File">{{ table.path }}</FieldRow>
  <FileAxes :scale="table.scale" :up="table.up" @change="emit('change', $event)" />
  <SelectField label="Time unit" :value="timeUnit" :options="TIME_UNITS" @commit="chooseTimeUnit" />
  <NumberField
    v-if="typeof table.timeUnit === 'number'"
    label="Its rate"
    unit="frames/s"
    :value="1 / table.timeUnit"
    :limits="{ min: 0.001 }"
    @commit="emit('change', { timeUnit: 1 / $event })"
  />
  <NumberField
    v-if="table.rate !== undefined"
    label="Its rate"
    unit="rows/s"
    :value="table.rate"
    :limits="{ min: 0.001, max: 1e6 }"
    @commit="emit('change', { rate: $event })"
  />
  <SelectField
    label="Relative"
    :value="String(table.relative)"
    :options="[
      ['false', 'No: world positions'],
      ['true', 'Yes: from the first row'],
    ]"
    @commit="emit('change', { relative: $event === 'true' })"
  />
</template>
