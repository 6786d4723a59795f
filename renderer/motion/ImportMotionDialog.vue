<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import type { TablePreview } from '../../core/formats/table.ts';
import { boxAround, boxSides } from '../../core/linalg/box.ts';
import { type MotionPreview, previewMotion } from '../../core/scene/motions/file-preview.ts';
import { suggestMotion } from '../../core/scene/motions/file-suggestion.ts';
import type { MotionOf } from '../../core/scene/schema.ts';
import { useCloth } from '../cloth/simulated-cloth.ts';
import { useProject } from '../project/project-store.ts';
import { service } from '../project/service.ts';
import { describeError, useNotices } from '../shell/notices-store.ts';
import AppButton from '../ui/AppButton.vue';
import FieldRow from '../ui/FieldRow.vue';
import { formatCount, formatNumber, formatSize } from '../ui/format.ts';
import WarningNote from '../ui/WarningNote.vue';
import WideDialog from '../ui/WideDialog.vue';
import { columnLabels, withGraspColumns, withTimeColumn } from './file-columns.ts';
import FileMotionFields from './FileMotionFields.vue';
import { useNewSequence } from './new-sequence-store.ts';
import PathsPicture from './PathsPicture.vue';
import SceneWarnings from './SceneWarnings.vue';
import TableColumns from './TableColumns.vue';

const props = defineProps<{ name: string; bytes: Uint8Array<ArrayBuffer>; table: TablePreview }>();
const emit = defineEmits<{ close: [] }>();
const [project, notices, newSequence, cloth] = [
  useProject(),
  useNotices(),
  useNewSequence(),
  useCloth(),
];

const grasps = computed(() => project.scene.grasps.map(({ name }) => name));
const suggestion = suggestMotion(props.bytes, props.name, grasps.value);
const motion = shallowRef(suggestion.motion);

/** Read here as the service will read it, so that the columns can be mended before it is added. */
const reading = computed((): { preview?: MotionPreview; problem?: string } => {
  if (!cloth.value) return { problem: 'The mesh is still loading.' };
  try {
    return { preview: previewMotion(motion.value, cloth.value, () => props.bytes) };
  } catch (error) {
    return { problem: describeError(error) };
  }
});
const paths = computed(() =>
  (reading.value.preview?.paths ?? []).map(({ points }) => ({ points, color: 'grasp' })),
);
const travel = computed(() => {
  const sides = paths.value.map(({ points }) => boxSides(boxAround(points.flat())));
  return formatSize([0, 1, 2].map((axis) => Math.max(...sides.map((side) => side[axis]))));
});

const uses = computed(() => columnLabels(motion.value, grasps.value, props.table));

function change(changes: Partial<MotionOf<'file'>>): void {
  motion.value = { ...motion.value, ...changes };
}

async function add(): Promise<void> {
  const [{ name: fileName, bytes }, frames] = [props, reading.value.preview?.frames];
  emit('close');
  await notices.attempt(async () => {
    const { path } = await service.upload('addFile', { fileName }, bytes);
    const stem = fileName.replace(/\.\w+$/, '').slice(0, 80);
    await newSequence.add(stem, { frames, motion: { ...motion.value, path } });
  });
}
</script>

<template>
  <WideDialog title="Import a motion" @close="emit('close')">
    <template #top>
      <TableColumns
        :table
        :grasps
        :uses
        @time="change(withTimeColumn(motion, $event))"
        @grasp="(grasp, columns) => change(withGraspColumns(motion, grasp, columns))"
      />
    </template>
    <template #preview>
      <template v-if="reading.preview">
        <PathsPicture label="The paths of the grasps" :paths :height="190" />
        <FieldRow label="Length">
          {{ formatCount(reading.preview.frames, 'frame') }},
          {{ formatNumber(reading.preview.seconds) }} s, from
          {{ formatCount(reading.preview.rows, 'row') }}
        </FieldRow>
        <FieldRow label="Travel">{{ travel }}</FieldRow>
        <SceneWarnings :warnings="reading.preview.warnings" />
      </template>
      <template v-else>
        <p class="muted">
          Above each column, choose what it gives. The paths show here once the table can be read.
        </p>
        <WarningNote :text="reading.problem ?? ''" />
      </template>
      <p v-if="suggestion.assumptions.length > 0" class="muted">
        Check the settings that were filled in. {{ suggestion.assumptions.join(' ') }}
      </p>
    </template>
    <FileMotionFields :motion @change="change" />
    <template #actions>
      <AppButton label="Cancel" look="quiet" @click="emit('close')" />
      <AppButton label="Import" look="primary" :blocked-by="reading.problem" @click="add" />
    </template>
  </WideDialog>
</template>
