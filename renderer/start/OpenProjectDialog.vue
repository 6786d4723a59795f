<script setup lang="ts">
import { ref } from 'vue';
import { service } from '../project/service.ts';
import { describeError } from '../shell/notices-store.ts';
import AppButton from '../ui/AppButton.vue';
import AppDialog from '../ui/AppDialog.vue';

const emit = defineEmits<{ close: [] }>();
const path = ref('');
const problem = ref<string>();

async function open(): Promise<void> {
  if (path.value === '') return;
  try {
    await service.post('openProject', { path: path.value });
    emit('close');
  } catch (error) {
    problem.value = describeError(error);
  }
}
</script>

<template>
  <AppDialog title="Open a project" @close="emit('close')">
    <p class="muted">Enter the path of a .selvage file on the machine that runs Selvage.</p>
    <input v-model.trim="path" class="control" aria-label="Path" @keydown.enter="open" />
    <p v-if="problem" class="danger" role="alert">{{ problem }}</p>
    <template #actions>
      <AppButton label="Cancel" look="quiet" @click="emit('close')" />
      <AppButton
        label="Open"
        look="primary"
        :blocked-by="path === '' ? 'Enter a path first.' : undefined"
        @click="open"
      />
    </template>
  </AppDialog>
</template>
