<script setup lang="ts">
import { Trash2 } from '@lucide/vue';
import { computed, ref } from 'vue';
import { scoreText } from '../../core/metrics/score-text.ts';
import type { RunState } from '../../core/service/api/types.ts';
import CommandButton from '../commands/CommandButton.vue';
import ModelVerdict from '../inspect/ModelVerdict.vue';
import { useJobs } from '../jobs/jobs-store.ts';
import { nameClash } from '../project/names.ts';
import { useProject } from '../project/project-store.ts';
import { service } from '../project/service.ts';
import { useNotices } from '../shell/notices-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import AppButton from '../ui/AppButton.vue';
import AppDialog from '../ui/AppDialog.vue';
import FieldRow from '../ui/FieldRow.vue';
import PanelSection from '../ui/PanelSection.vue';
import TextField from '../ui/TextField.vue';
import OutOfDateModel from './OutOfDateModel.vue';

const props = defineProps<{ run: RunState }>();
const [project, selection, jobs, notices] = [useProject(), useSelection(), useJobs(), useNotices()];
const isBusy = computed(() => jobs.ofRun(props.run.name) !== undefined);
const isConfirming = ref(false);

const backend = computed(
  () =>
    jobs.all.findLast(({ request }) => request.kind === 'train' && request.name === props.run.name)
      ?.backend,
);

const scores = computed(() => {
  const { status, outOfDate, model } = props.run;
  const isCurrent = status === 'finished' && !outOfDate && !model?.evaluationOutOfDate;
  const stored = model?.evaluation;
  return isCurrent && stored?.verdict && stored.longRolloutIsUnseen ? stored : undefined;
});

const status = computed(() => {
  const { status, step, totalSteps } = props.run;
  if (isBusy.value) return 'Training';
  if (status === 'failed') return 'Failed';
  return status === 'finished'
    ? `Finished, ${totalSteps} steps`
    : `Stopped at step ${step} of ${totalSteps}`;
});

async function rename(to: string): Promise<void> {
  const request = { run: props.run.name, to };
  if (await notices.attempt(() => service.post('renameRun', request))) selection.selectRun(to);
}

async function remove(): Promise<void> {
  isConfirming.value = false;
  await notices.attempt(() => service.post('deleteRun', { run: props.run.name }));
}
</script>

<template>
  <PanelSection title="Selected model">
    <template #actions>
      <AppButton
        label="Delete model"
        :icon="Trash2"
        look="icon"
        :blocked-by="isBusy ? 'Stop its training first.' : undefined"
        @click="isConfirming = true"
      />
    </template>
    <TextField
      label="Name"
      :value="run.name"
      :check="(name) => nameClash(name, project.current.runs)"
      @commit="rename"
    />
    <FieldRow label="Preset">{{ run.preset }}</FieldRow>
    <FieldRow label="Status">{{ status }}</FieldRow>
    <template v-if="scores && !isBusy">
      <FieldRow label="Test error">{{ scoreText(scores.settled.rms) }} mm after settling</FieldRow>
      <ModelVerdict :verdict="scores.verdict" />
    </template>
    <p v-if="backend" class="muted">
      It uses the {{ backend.name }} back end, because {{ backend.reason }}.
    </p>
    <template v-if="!isBusy">
      <p v-if="run.error" class="danger">{{ run.error }}</p>
      <OutOfDateModel v-if="run.outOfDate" />
      <CommandButton v-else-if="run.status === 'unfinished'" command="run.resume" />
    </template>
  </PanelSection>
  <AppDialog v-if="isConfirming" :title="`Delete ${run.name}?`" @close="isConfirming = false">
    <p>Its weights and loss curves will be removed. This cannot be undone.</p>
    <template #actions>
      <AppButton label="Keep it" @click="isConfirming = false" />
      <AppButton label="Delete" look="primary" @click="remove" />
    </template>
  </AppDialog>
</template>
