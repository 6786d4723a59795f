<script setup lang="ts">
import { Table, Trash2 } from '@lucide/vue';
import { computed, shallowRef, watch } from 'vue';
import { turnColumns } from '../../core/scene/motions/file-columns.ts';
import { type ObstacleMotion, USUAL_POSITION_COLUMNS } from '../../core/scene/obstacles/specs.ts';
import ColumnsField from '../motion/ColumnsField.vue';
import { turnFrom } from '../motion/file-columns.ts';
import TableFields from '../motion/TableFields.vue';
import { service } from '../project/service.ts';
import { useNotices } from '../shell/notices-store.ts';
import AppButton from '../ui/AppButton.vue';
import { chooseFile } from '../ui/choose-file.ts';

const props = defineProps<{ label: string; motion: ObstacleMotion | undefined }>();
const emit = defineEmits<{ change: [motion: ObstacleMotion | undefined] }>();
const notices = useNotices();

/** A table that the service has not taken yet. It stays here, so that its columns can be named. */
const proposed = shallowRef<ObstacleMotion>();
watch(
  () => props.motion,
  () => (proposed.value = undefined),
);
const table = computed(() => proposed.value ?? props.motion);

function propose(motion: ObstacleMotion | undefined): void {
  proposed.value = motion;
  if (motion ?? props.motion) emit('change', motion);
}

async function choose(): Promise<void> {
  const file = await chooseFile('.csv,.tsv,.txt');
  if (!file) return;
  const { path } = await service.upload('addFile', { fileName: file.name }, file);
  propose({ kind: 'file', path, scale: 1, up: 'z', relative: false });
}

function change(changes: Partial<ObstacleMotion>, columns?: ObstacleMotion['columns']): void {
  if (!table.value) return;
  const next = { ...table.value, ...changes, columns: { ...table.value.columns, ...columns } };
  if (next.rate !== undefined) delete next.columns.time;
  propose(next);
}
</script>

<template>
  <AppButton v-if="!table" :label :icon="Table" @click="notices.attempt(choose)" />
  <template v-else>
    <TableFields
      :table="{ ...table, columns: undefined }"
      @change="change({ ...$event, columns: undefined })"
    />
    <p class="muted">Columns, by header or by number from 0:</p>
    <ColumnsField
      v-if="table.rate === undefined"
      label="time"
      :columns="[table.columns?.time ?? 'time']"
      :counts="[1]"
      advice="Name one column."
      @commit="change({}, { time: $event[0] })"
    />
    <ColumnsField
      label="position"
      :columns="table.columns?.position ?? USUAL_POSITION_COLUMNS"
      :counts="[3]"
      advice="Name three columns, with commas between them."
      @commit="([x, y, z]) => change({}, { position: [x, y, z] })"
    />
    <ColumnsField
      label="turn"
      :columns="turnColumns(table.columns ?? {})"
      :counts="[0, 3, 4]"
      advice="Name a quaternion’s x, y, z and w, or a rotation vector’s x, y and z, or type “none”."
      @commit="change({}, turnFrom($event))"
    />
    <p v-if="proposed" class="muted">The obstacle does not follow these settings yet.</p>
    <AppButton label="Remove the table" :icon="Trash2" @click="propose(undefined)" />
  </template>
</template>
