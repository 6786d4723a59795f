<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import { readMotionTable } from '../../core/formats/motion-table.ts';
import { MAX_FRAMES } from '../../core/scene/fields.ts';
import { sampleMotion } from '../../core/scene/motion.ts';
import { motionSchema } from '../../core/scene/motions/specs.ts';
import type { MotionOf } from '../../core/scene/schema.ts';
import { useProject } from '../project/project-store.ts';
import { service } from '../project/service.ts';
import { describeError, useNotices } from '../shell/notices-store.ts';
import AppButton from '../ui/AppButton.vue';
import AppDialog from '../ui/AppDialog.vue';
import FieldRow from '../ui/FieldRow.vue';
import { formatCount, formatNumber } from '../ui/format.ts';
import WarningNote from '../ui/WarningNote.vue';
import FileMotionFields from './FileMotionFields.vue';
import { useNewSequence } from './new-sequence-store.ts';

const props = defineProps<{ name: string; bytes: Uint8Array<ArrayBuffer> }>();
const emit = defineEmits<{ close: [] }>();
const [project, notices, newSequence] = [useProject(), useNotices(), useNewSequence()];

const stem = props.name.replace(/\.\w+$/, '').slice(0, 80);
const motion = shallowRef(
  motionSchema.parse({ kind: 'file', path: props.name }) as MotionOf<'file'>,
);

/** Read here as the service will read it, so that the columns can be mended before it is added. */
const reading = computed((): { frames: number; problem?: string } => {
  const { mesh, grasps } = project;
  const { frameRate } = project.scene;
  if (!mesh) return { frames: 0, problem: 'The mesh is still loading.' };
  try {
    const [timeColumn] = [motion.value.columns?.time ?? 'time'].flat();
    const { times } = readMotionTable(props.bytes, props.name, timeColumn, []);
    // Files round their times, so the last row may fall just short of a frame.
    const frames = Math.min(MAX_FRAMES, Math.floor(times[times.length - 1] * frameRate + 0.01) + 1);
    const sequence = { name: stem, role: 'train', frames, motion: motion.value } as const;
    sampleMotion(sequence, { mesh, grasps, frameRate }, () => props.bytes);
    return { frames };
  } catch (error) {
    return { frames: 0, problem: describeError(error) };
  }
});

async function add(): Promise<void> {
  const [{ name: fileName, bytes }, { frames }] = [props, reading.value];
  emit('close');
  await notices.attempt(async () => {
    const { path } = await service.upload('addFile', { fileName }, bytes);
    await newSequence.add(stem, { frames, motion: { ...motion.value, path } });
  });
}
</script>

<template>
  <AppDialog title="Import a motion" @close="emit('close')">
    <FileMotionFields :motion @change="motion = { ...motion, ...$event }" />
    <WarningNote v-if="reading.problem" :text="reading.problem" />
    <FieldRow v-else label="Length">
      {{ formatCount(reading.frames, 'frame') }},
      {{ formatNumber(reading.frames / project.scene.frameRate) }} s
    </FieldRow>
    <template #actions>
      <AppButton label="Cancel" look="quiet" @click="emit('close')" />
      <AppButton label="Import" look="primary" :blocked-by="reading.problem" @click="add" />
    </template>
  </AppDialog>
</template>
