<script setup lang="ts">
import { Square } from '@lucide/vue';
import type { Job } from '../../core/service/api/types.ts';
import AppButton from '../ui/AppButton.vue';
import ProgressBar from '../ui/ProgressBar.vue';
import { jobActivity, jobShare, jobTimeLeft } from './job-words.ts';
import { useJobs } from './jobs-store.ts';

defineProps<{ job: Job; counts: string; stopLabel: string }>();
const jobs = useJobs();
</script>

<template>
  <div class="row">
    <span class="grow clipped">{{ jobActivity(job) }}</span>
    <span class="muted figures">{{ jobTimeLeft(job) }}</span>
  </div>
  <ProgressBar :share="jobShare(job)" :label="jobActivity(job)" />
  <div class="row">
    <span class="grow muted figures clipped">
      <template v-if="job.progress?.total">
        {{ job.progress.done }} of {{ job.progress.total }} {{ counts }}
      </template>
    </span>
    <AppButton
      :label="stopLabel"
      :icon="Square"
      :blocked-by="job.status === 'cancelling' ? 'It is saving its work so far.' : undefined"
      @click="jobs.cancel(job)"
    />
  </div>
</template>
