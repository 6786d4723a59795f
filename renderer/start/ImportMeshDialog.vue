<script setup lang="ts">
import { computed, ref } from 'vue';
import type { MeshReport } from '../../core/mesh/inspect.ts';
import FileAxes from '../cloth/FileAxes.vue';
import MeshFacts from '../cloth/MeshFacts.vue';
import { service } from '../project/service.ts';
import { describeError } from '../shell/notices-store.ts';
import AppButton from '../ui/AppButton.vue';
import AppDialog from '../ui/AppDialog.vue';
import WarningNote from '../ui/WarningNote.vue';

const props = defineProps<{ file: File; report: MeshReport }>();
const emit = defineEmits<{ close: [] }>();

/** Metres. A cloth outside this range was most likely saved in another unit. */
const LIKELY_SIZE = { least: 0.15, most: 5 };

const longest = Math.max(...props.report.bounds.size);
const axes = ref({
  scale: [1, 0.01, 0.001].find((scale) => longest * scale <= LIKELY_SIZE.most) ?? 1,
  up: 'z' as 'y' | 'z',
});
const problem = ref<string>();
const isBusy = ref(false);

const metres = computed(() => {
  const [x, y, z] = props.report.bounds.size.map((side) => side * axes.value.scale);
  return axes.value.up === 'y' ? [x, z, y] : [x, y, z];
});
const isOddSize = computed(() => {
  const size = longest * axes.value.scale;
  return size < LIKELY_SIZE.least || size > LIKELY_SIZE.most;
});

async function create(): Promise<void> {
  isBusy.value = true;
  try {
    await service.upload(
      'createFromMesh',
      { fileName: props.file.name, ...axes.value },
      props.file,
    );
    emit('close');
  } catch (error) {
    problem.value = describeError(error);
  }
  isBusy.value = false;
}
</script>

<template>
  <AppDialog :title="`Import ${file.name}`" @close="emit('close')">
    <FileAxes v-bind="axes" :longest-side="longest" @change="axes = { ...axes, ...$event }" />
    <MeshFacts :report :metres />
    <p class="muted">
      The size is width × depth × height. Choose the unit, or enter the real longest side.
    </p>
    <WarningNote
      v-if="isOddSize"
      text="That is an unusual size for a cloth. Check the unit, or enter its longest side."
    />
    <p v-if="problem" class="danger" role="alert">{{ problem }}</p>
    <template #actions>
      <AppButton label="Cancel" look="quiet" @click="emit('close')" />
      <AppButton
        label="Import"
        look="primary"
        :blocked-by="isBusy ? 'The project is being made.' : undefined"
        @click="create"
      />
    </template>
  </AppDialog>
</template>
