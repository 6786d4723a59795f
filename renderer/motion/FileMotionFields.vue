<script setup lang="ts">
import { computed } from 'vue';
import { graspColumns, timeSource } from '../../core/scene/motions/file-columns.ts';
import type { MotionOf } from '../../core/scene/schema.ts';
import { useProject } from '../project/project-store.ts';
import ColumnsField from './ColumnsField.vue';
import { withGraspColumns, withTimeColumn } from './file-columns.ts';
import GraspColumnFields from './GraspColumnFields.vue';
import TableFields from './TableFields.vue';

type FileMotion = MotionOf<'file'>;

const props = defineProps<{ motion: FileMotion }>();
const emit = defineEmits<{ change: [changes: Partial<FileMotion>] }>();
const project = useProject();

const time = computed(() => timeSource(props.motion));
</script>

<template>
  <TableFields :table="motion" @change="emit('change', $event)" />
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
