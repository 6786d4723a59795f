import { Hand } from '@lucide/vue';
import { computed } from 'vue';
import { closedAt } from '../../core/scene/grasps/grips.ts';
import { useCommands } from '../commands/registry.ts';
import { usePlayback } from '../playback/playback-store.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import { setGrips } from './grip-edits.ts';
import { useKeying } from './keying-store.ts';
import { useTrack } from './track-store.ts';

/** Opens the chosen grasps, or all, at the playhead. If they are all open, it closes them. */
export function useGripCommand(): void {
  const [project, selection, playback] = [useProject(), useSelection(), usePlayback()];
  const [keying, shown] = [useKeying(), useTrack()];

  function isClosed(grasp: string, frame: number): boolean {
    const index = project.scene.grasps.findIndex(({ name }) => name === grasp);
    return frame < 0 || !shown.track || closedAt(shown.track, frame)?.[index] !== 0;
  }
  const areOpen = computed(
    () =>
      keying.places.length > 0 &&
      keying.places.every(({ grasp, frame }) => !isClosed(grasp, frame)),
  );

  useCommands([
    {
      id: 'edit.toggleGrip',
      get title() {
        return `${areOpen.value ? 'Close' : 'Open'} the grasp${keying.places.length > 1 ? 's' : ''} here`;
      },
      icon: Hand,
      shortcut: 'O',
      blockedBy() {
        if (selection.step !== 'motion' || !selection.sequence)
          return 'Select a sequence in Motion.';
        if (selection.sequence.recording) return 'An imported sequence cannot be changed.';
        return keying.places.length > 0 ? undefined : 'Add a grasp in Cloth first.';
      },
      run() {
        const [closed, { frame }] = [areOpen.value, playback];
        const changes = keying.places
          .filter(({ grasp }) => isClosed(grasp, frame) !== closed)
          .map(({ grasp }) => ({ grasp, wasClosed: isClosed(grasp, frame - 1) }));
        return project.edit(setGrips(selection.sequenceIndex, frame, closed, changes));
      },
    },
  ]);
}
