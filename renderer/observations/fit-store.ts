import { defineStore } from 'pinia';
import { computed, watch } from 'vue';
import type { FitReport } from '../../core/fit/report.ts';
import type { Scene } from '../../core/scene/schema.ts';
import { isUnderWay } from '../jobs/job-words.ts';
import { useJobs } from '../jobs/jobs-store.ts';
import { onServiceEvent } from '../project/events.ts';
import { useProject } from '../project/project-store.ts';

function hasFitted({ material }: Scene, { edit }: FitReport): boolean {
  return JSON.stringify(material) === JSON.stringify(edit.to);
}

export const useFit = defineStore('fit', () => {
  const [project, jobs] = [useProject(), useJobs()];
  /** The fits that this page has seen under way. An earlier one is no part of its undo history. */
  const followed = new Set<number>();
  watch(
    () => project.state?.path,
    () => followed.clear(),
    { flush: 'sync' },
  );

  onServiceEvent('job', ({ job }) => {
    if (job.request.kind !== 'fit') return;
    if (isUnderWay(job)) return void followed.add(job.id);
    const { report } = job;
    if (!followed.delete(job.id) || !report) return;
    void project.recordEdit('fit material', (scene) =>
      hasFitted(scene, report) ? { ...scene, material: report.edit.from } : scene,
    );
  });
  for (const { id } of jobs.active) followed.add(id);

  const fits = computed(() => jobs.all.filter(({ request }) => request.kind === 'fit'));
  return {
    job: computed(() => fits.value.find(isUnderWay)),
    wasStopped: computed(() => fits.value.at(-1)?.status === 'cancelled'),
    /** Of the fit that gave the present material. */
    report: computed(
      () => fits.value.findLast(({ report }) => report && hasFitted(project.scene, report))?.report,
    ),
  };
});
