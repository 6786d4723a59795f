import { Play, Route, Trash2 } from '@lucide/vue';
import type { Command } from '../../commands/registry.ts';
import { usePlayback } from '../../playback/playback-store.ts';
import { useProject } from '../../project/project-store.ts';
import { useInspection } from '../inspection-store.ts';
import { usePlan } from './plan-store.ts';

/** `needsMode` says why Plan mode is not open. */
export function usePlanCommands(needsMode: () => string | undefined): Command[] {
  const [project, playback] = [useProject(), usePlayback()];
  const [inspection, planning] = [useInspection(), usePlan()];
  return [
    {
      id: 'model.removeTarget',
      title: 'Remove target',
      icon: Trash2,
      shortcut: 'Delete',
      blockedBy: () =>
        needsMode() ?? (planning.selected === undefined ? 'Select a target first.' : undefined),
      run: planning.remove,
    },
    {
      id: 'model.findMotion',
      title: 'Plan the motion',
      icon: Route,
      blockedBy() {
        if (planning.job) return 'A plan is under way.';
        const isEmpty = planning.targets.length === 0;
        return needsMode() ?? (isEmpty ? 'Click a vertex of the cloth first.' : undefined);
      },
      run: planning.start,
    },
    {
      id: 'model.showPlan',
      title: 'Play the planned motion',
      icon: Play,
      blockedBy: () => needsMode() ?? (planning.report ? undefined : 'Plan a motion first.'),
      run() {
        const name = planning.report?.sequence;
        playback.showSequence(project.scene.sequences.findIndex((one) => one.name === name));
        inspection.mode = 'compare';
      },
    },
  ];
}
