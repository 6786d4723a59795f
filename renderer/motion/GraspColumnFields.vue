<script setup lang="ts">
import { computed } from 'vue';
import type { Column } from '../../core/formats/table.ts';
import {
  gripperColumn,
  type PlacedColumns,
  turnColumns,
} from '../../core/scene/motions/file-columns.ts';
import NumberField from '../ui/NumberField.vue';
import SelectField from '../ui/SelectField.vue';
import ColumnsField from './ColumnsField.vue';
import { turnFrom } from './file-columns.ts';

const props = defineProps<{ name: string; columns: PlacedColumns }>();
const emit = defineEmits<{ change: [changes: Partial<PlacedColumns>] }>();

const RULES = [
  ['flag', 'It is 1, and open at 0'],
  ['below', 'It is below a threshold'],
  ['above', 'It is above a threshold'],
] as const;
type Rule = (typeof RULES)[number][0];

const gripper = computed(() => gripperColumn(props.columns));
const closing = computed((): { rule: Rule; threshold: number } => {
  const { closed } = props.columns;
  if (!closed || typeof closed !== 'object') return { rule: 'flag', threshold: 0.5 };
  const rule = closed.below === undefined ? 'above' : 'below';
  return { rule, threshold: closed[rule] ?? 0 };
});

function setGripper(column: Column | undefined, changes: Partial<typeof closing.value> = {}): void {
  const { rule, threshold } = { ...closing.value, ...changes };
  if (column === undefined) emit('change', { closed: null });
  else emit('change', { closed: rule === 'flag' ? column : { column, [rule]: threshold } });
}
</script>

<template>
  <ColumnsField
    :label="name"
    :columns="columns.position"
    :counts="[3]"
    advice="Name three columns, with commas between them."
    @commit="([x, y, z]) => emit('change', { position: [x, y, z] })"
  />
  <ColumnsField
    :label="`${name} turn`"
    :columns="columns.quaternion === null && !columns.rotationVector ? null : turnColumns(columns)"
    :counts="[0, 3, 4]"
    advice="Name a quaternion’s x, y, z and w, or a rotation vector’s x, y and z, or type “none”."
    @commit="emit('change', turnFrom($event))"
  />
  <ColumnsField
    :label="`${name} gripper`"
    :columns="columns.closed === null ? null : gripper === undefined ? [] : [gripper]"
    :counts="[0, 1]"
    advice="Name one column, or type “none”."
    @commit="setGripper($event.at(0))"
  />
  <template v-if="gripper !== undefined">
    <SelectField
      label="Closed when"
      :value="closing.rule"
      :options="RULES"
      @commit="setGripper(gripper, { rule: $event })"
    />
    <NumberField
      v-if="closing.rule !== 'flag'"
      label="Threshold"
      hint="In the column’s own unit"
      :value="closing.threshold"
      @commit="setGripper(gripper, { threshold: $event })"
    />
  </template>
</template>
