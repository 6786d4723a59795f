import { defineStore } from 'pinia';
import { computed, shallowReactive, watch } from 'vue';
import type { JobRequest } from '../../core/service/api/routes.ts';
import type { Job } from '../../core/service/api/types.ts';
import { connection, onServiceEvent } from '../project/events.ts';
import { useProject } from '../project/project-store.ts';
import { service } from '../project/service.ts';
import { useNotices } from '../shell/notices-store.ts';

const UNDER_WAY: readonly Job['status'][] = ['queued', 'running', 'cancelling'];

export const useJobs = defineStore('jobs', () => {
  const [project, notices] = [useProject(), useNotices()];
  const underWay = shallowReactive(new Map<number, Job>());

  onServiceEvent('job', ({ job }) => {
    if (UNDER_WAY.includes(job.status)) underWay.set(job.id, job);
    else if (underWay.delete(job.id) && job.error !== undefined) notices.report(job.error);
  });
  // A new connection is told of every job again.
  watch(connection, () => underWay.clear(), { flush: 'sync' });

  const active = computed(() => [...underWay.values()]);
  const simulation = computed(() => active.value.find((job) => job.request.kind === 'simulate'));

  function ofRun(name: string | undefined): Job | undefined {
    return active.value.find(({ request }) => request.kind !== 'simulate' && request.name === name);
  }

  async function start(request: JobRequest): Promise<void> {
    // A click on the button may have just ended an edit in a field.
    await project.settled();
    await service.post('startJob', request);
  }

  async function cancel({ id }: Job): Promise<void> {
    await notices.attempt(() => service.post('cancelJob', { id }));
  }

  return { active, simulation, ofRun, start, cancel };
});
