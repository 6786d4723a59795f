import { computed, watch } from 'vue';
import { useJobs } from '../jobs/jobs-store.ts';
import { useProject } from '../project/project-store.ts';
import { useNotices } from '../shell/notices-store.ts';

/** Starts a job for frames that come unchecked, such as imported ones or those of an older file. */
export function useHealthChecks(): void {
  const [project, jobs, notices] = [useProject(), useJobs(), useNotices()];
  const unchecked = computed(() =>
    (project.state?.sequences ?? []).filter(({ status, health }) => status === 'done' && !health),
  );
  /** A check that was cancelled, or that could not be stored, is not started again until an edit. */
  const asked = new Set<string>();
  watch(
    () => project.state?.scene,
    () => asked.clear(),
    { flush: 'sync' },
  );

  watch(
    [unchecked, () => jobs.active.length],
    ([sequences, activeJobs]) => {
      if (activeJobs > 0 || sequences.every(({ name }) => asked.has(name))) return;
      for (const { name } of sequences) asked.add(name);
      void notices.attempt(() => jobs.start({ kind: 'check' }));
    },
    { immediate: true },
  );
}
