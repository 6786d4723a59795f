<script setup lang="ts">
import { ListChecks, X } from '@lucide/vue';
import { PopoverContent, PopoverPortal, PopoverRoot, PopoverTrigger } from 'reka-ui';
import { computed, ref } from 'vue';
import { useCommands } from '../commands/registry.ts';
import AppButton from '../ui/AppButton.vue';
import ProgressBar from '../ui/ProgressBar.vue';
import { isUnderWay, jobActivity, jobShare, jobTimeLeft, jobTitle } from './job-words.ts';
import { useJobs } from './jobs-store.ts';

const jobs = useJobs();
const isOpen = ref(false);
const listed = computed(() => [
  ...jobs.active,
  ...jobs.all.filter((job) => !isUnderWay(job)).reverse(),
]);

useCommands([
  { id: 'run.jobs', title: 'Show jobs', shortcut: 'J', run: () => (isOpen.value = true) },
]);
</script>

<template>
  <PopoverRoot v-model:open="isOpen">
    <PopoverTrigger class="app-button quiet jobs-trigger">
      <ListChecks />
      Jobs <span v-if="jobs.active.length > 0" class="figures">{{ jobs.active.length }}</span>
    </PopoverTrigger>
    <PopoverPortal>
      <PopoverContent class="popup job-list" align="end" :side-offset="6" @open-auto-focus.prevent>
        <ul v-if="listed.length > 0" tabindex="0">
          <li v-for="job in listed" :key="job.id">
            <div class="row">
              <span class="grow clipped">{{ jobTitle(job) }}</span>
              <span :class="job.error ? 'danger' : 'muted'">{{ jobActivity(job) }}</span>
              <AppButton
                v-if="isUnderWay(job)"
                :label="`Cancel: ${jobTitle(job)}`"
                :icon="X"
                look="icon"
                @click="jobs.cancel(job)"
              />
            </div>
            <div v-if="job.status === 'running'" class="row">
              <ProgressBar class="grow" :share="jobShare(job)" :label="jobTitle(job)" />
              <span class="muted figures">{{ jobTimeLeft(job) }}</span>
            </div>
            <p v-if="job.error" class="muted">{{ job.error }}</p>
          </li>
        </ul>
        <p v-else class="muted">No jobs yet. Simulations and trainings are listed here.</p>
      </PopoverContent>
    </PopoverPortal>
  </PopoverRoot>
</template>

<style>
.app-button.jobs-trigger {
  flex: none;
  padding: 0 6px;
  color: var(--muted);
}
.job-list {
  width: 380px;
}
.job-list ul {
  max-height: 60vh;
  overflow-y: auto;
}
.job-list li,
.job-list > p {
  padding: 6px 10px;
  overflow-wrap: anywhere;
}
.job-list li + li {
  border-top: 1px solid var(--line);
}
.job-list .row:first-child {
  height: 24px;
}
</style>
