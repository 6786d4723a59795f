import { defineStore } from 'pinia';
import { shallowReactive, watch } from 'vue';
import type { LossPoint } from '../../core/learn/training/run.ts';
import { connection, onServiceEvent } from '../project/events.ts';
import { useProject } from '../project/project-store.ts';
import { service } from '../project/service.ts';
import { useLoaded } from '../project/use-loaded.ts';
import { useSelection } from '../shell/selection-store.ts';
import { withPoint } from './loss-curves.ts';

/** Every run's loss points: those that are stored, then those that have come as events. */
export const useLosses = defineStore('losses', () => {
  const [project, selection] = [useProject(), useSelection()];
  const live = shallowReactive(new Map<string, LossPoint[]>());
  const runs = (): readonly { name: string; status: string }[] => project.state?.runs ?? [];

  const stored = useLoaded(
    () =>
      selection.step === 'train' && connection.value === 'open'
        ? JSON.stringify([project.state?.path, runs().map(({ name, status }) => [name, status])])
        : undefined,
    async () => {
      const load = async (run: string): Promise<[string, LossPoint[]]> => [
        run,
        await service.get('losses', { run }),
      ];
      return new Map(await Promise.all(runs().map(({ name }) => load(name))));
    },
    true,
  );

  onServiceEvent('loss', ({ run, point }) => live.set(run, withPoint(live.get(run) ?? [], point)));
  // What has ended is stored whole, and its name may go to another run.
  watch(stored, () => {
    for (const name of live.keys()) {
      const isGoingOn = runs().some((run) => run.name === name && run.status === 'unfinished');
      if (!isGoingOn) live.delete(name);
    }
  });
  watch([connection, () => project.state?.path], () => live.clear());

  function pointsOf(run: string): LossPoint[] {
    const recent = live.get(run) ?? [];
    const firstRecent = recent.at(0)?.step ?? Infinity;
    return [...(stored.value?.get(run) ?? []).filter(({ step }) => step < firstRecent), ...recent];
  }

  return { pointsOf };
});
