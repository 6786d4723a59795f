<script setup lang="ts">
import { X } from '@lucide/vue';
import { computed } from 'vue';
import AppButton from '../ui/AppButton.vue';
import ProgressBar from '../ui/ProgressBar.vue';
import { jobActivity, jobShare, jobTimeLeft } from './job-words.ts';
import { useJobs } from './jobs-store.ts';

/** The top bar has no room for the stage. */
const DOING = {
  simulate: 'Simulating',
  check: 'Checking',
  train: 'Training',
  evaluate: 'Scoring',
  fit: 'Fitting',
  plan: 'Planning',
};

const jobs = useJobs();
const job = computed(() => jobs.active.at(0));
</script>

<template>
  <div v-if="job" class="row summary">
    <span class="clipped">{{
      job.status === 'running' ? DOING[job.request.kind] : jobActivity(job)
    }}</span>
    <ProgressBar class="bar" :share="jobShare(job)" label="Current job" />
    <span class="muted figures">{{ jobTimeLeft(job) }}</span>
    <AppButton label="Stop the current job" :icon="X" look="icon" @click="jobs.cancel(job)" />
  </div>
</template>

<style scoped>
.summary {
  min-width: 0;
  white-space: nowrap;
}
.bar {
  flex: none;
  width: 60px;
}
</style>
