import { Crosshair, FileUp, SlidersHorizontal, Trash2 } from '@lucide/vue';
import { useCommands } from '../commands/registry.ts';
import { useJobs } from '../jobs/jobs-store.ts';
import { TABLE_EXTENSIONS } from '../motion/new-sequence-store.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import { chooseFile } from '../ui/choose-file.ts';
import { useFit } from './fit-store.ts';
import { useObservations } from './observations-store.ts';

export function useObservationCommands(): void {
  const [project, selection, jobs] = [useProject(), useSelection(), useJobs()];
  const [observations, fit] = [useObservations(), useFit()];

  const needsObservations = (): string | undefined =>
    selection.sequence?.observations ? undefined : 'This sequence has no observations.';

  useCommands([
    {
      id: 'project.attachObservations',
      title: 'Attach observations…',
      icon: FileUp,
      blockedBy: () => (selection.sequence ? undefined : 'Add a sequence first.'),
      async run() {
        const file = await chooseFile(TABLE_EXTENSIONS.join());
        if (file) await observations.openFile(file);
      },
    },
    {
      id: 'edit.observations',
      title: 'Markers and units…',
      icon: SlidersHorizontal,
      blockedBy: needsObservations,
      run: observations.openAttached,
    },
    {
      id: 'edit.removeObservations',
      title: 'Remove observations',
      icon: Trash2,
      blockedBy: needsObservations,
      run: () => observations.save('remove observations'),
    },
    {
      id: 'run.fit',
      title: 'Fit material',
      icon: Crosshair,
      blockedBy() {
        if (fit.job) return 'A fit is under way.';
        return project.scene.sequences.some((each) => each.observations && each.role === 'train')
          ? undefined
          : 'Attach observations to a training sequence first.';
      },
      run: () => jobs.start({ kind: 'fit' }),
    },
  ]);
}
