import { defineStore } from 'pinia';
import { computed } from 'vue';
import type { FitReport } from '../../core/fit/report.ts';
import type { Scene } from '../../core/scene/schema.ts';
import { isUnderWay } from '../jobs/job-words.ts';
import { useJobs } from '../jobs/jobs-store.ts';
import { useProject } from '../project/project-store.ts';

function hasFitted({ material }: Scene, { edit }: FitReport): boolean {
  return JSON.stringify(material) === JSON.stringify(edit.to);
}

export const useFit = defineStore('fit', () => {
  const [project, jobs] = [useProject(), useJobs()];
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
