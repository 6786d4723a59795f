import { defineStore } from 'pinia';
import { computed, shallowReactive, watch } from 'vue';
import type { JobRequest } from '../../core/service/api/routes.ts';
import type { Job } from '../../core/service/api/types.ts';
import { connection, onServiceEvent } from '../project/events.ts';
import { useProject } from '../project/project-store.ts';
import { service } from '../project/service.ts';
import { useNotices } from '../shell/notices-store.ts';
import { isUnderWay } from './job-words.ts';

export const useJobs = defineStore('jobs', () => {
  const [project, notices] = [useProject(), useNotices()];
  const known = shallowReactive(new Map<number, Job>());

  onServiceEvent('job', ({ job }) => {
    // One that had failed before this page heard of it is only listed.
    if (known.has(job.id) && job.error !== undefined) notices.report(job.error);
    known.set(job.id, job);
  });
  // A new connection is told of every job again.
  watch([connection, () => project.state?.path], () => known.clear(), { flush: 'sync' });

  /** Oldest first. */
  const all = computed(() => [...known.values()]);
  const active = computed(() => all.value.filter(isUnderWay));
  const simulation = computed(() => active.value.find((job) => job.request.kind === 'simulate'));

  function ofRun(name: string | undefined): Job | undefined {
    return active.value.find(({ request }) => 'name' in request && request.name === name);
  }

  async function start(request: JobRequest): Promise<void> {
    // A click on the button may have just ended an edit in a field.
    await project.settled();
    await service.post('startJob', request);
  }

  async function cancel({ id }: Job): Promise<void> {
    await notices.attempt(() => service.post('cancelJob', { id }));
  }

  return { all, active, simulation, ofRun, start, cancel };
});
