<script setup lang="ts">
import { computed } from 'vue';
import { graspColumns, timeSource } from '../../core/scene/motions/file-columns.ts';
import type { MotionOf } from '../../core/scene/schema.ts';
import FileAxes from '../cloth/FileAxes.vue';
import { useProject } from '../project/project-store.ts';
import FieldRow from '../ui/FieldRow.vue';
import NumberField from '../ui/NumberField.vue';
import SelectField from '../ui/SelectField.vue';
import ColumnsField from './ColumnsField.vue';
import { withGraspColumns, withRate, withTimeColumn } from './file-columns.ts';
import GraspColumnFields from './GraspColumnFields.vue';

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
  ['rate', 'No time: evenly spaced rows'],
] as const;

const time = computed(() => timeSource(props.motion));
const timeUnit = computed(() => {
  const { rate, timeUnit: unit = '' } = props.motion;
  if (rate !== undefined) return 'rate';
  return typeof unit === 'number' ? 'frames' : unit;
});

function chooseTimeUnit(unit: (typeof TIME_UNITS)[number][0]): void {
  const { frameRate } = project.scene;
  if (unit === 'rate') return emit('change', withRate(props.motion, frameRate));
  emit('change', {
    rate: undefined,
    timeUnit: unit === 'frames' ? 1 / frameRate : unit || undefined,
  });
}
</script>

<template>
  <FieldRow label="File">{{ motion.path }}</FieldRow>
  <FileAxes :scale="motion.scale" :up="motion.up" @change="emit('change', $event)" />
  <SelectField label="Time unit" :value="timeUnit" :options="TIME_UNITS" @commit="chooseTimeUnit" />
  <NumberField
    v-if="typeof motion.timeUnit === 'number'"
    label="Its rate"
    unit="frames/s"
    :value="1 / motion.timeUnit"
    :limits="{ min: 0.001 }"
    @commit="emit('change', { timeUnit: 1 / $event })"
  />
  <NumberField
    v-if="motion.rate !== undefined"
    label="Its rate"
    unit="rows/s"
    :value="motion.rate"
    :limits="{ min: 0.001, max: 1e6 }"
    @commit="emit('change', { rate: $event })"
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
  <ColumnsField
    v-if="typeof time !== 'object'"
    label="time"
    :columns="[time]"
    :counts="[1]"
    advice="Name one column."
    @commit="emit('change', withTimeColumn(motion, $event[0]))"
  />
  <GraspColumnFields
    v-for="{ name } in project.scene.grasps"
    :key="name"
    :name
    :columns="graspColumns(motion, name)"
    @change="emit('change', withGraspColumns(motion, name, $event))"
  />
</template>
