import { Hand } from '@lucide/vue';
import { computed } from 'vue';
import { closedAt } from '../../core/scene/grasps/grips.ts';
import { useCommands } from '../commands/registry.ts';
import { usePlayback } from '../playback/playback-store.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import { useKeying } from './keying-store.ts';
import { editSequence } from './motion-edits.ts';
import { useTrack } from './track-store.ts';

/** Opens the chosen grasps at the playhead or, where they are open, closes them. */
export function useGripCommand(): void {
  const [project, selection, playback] = [useProject(), useSelection(), usePlayback()];
  const [keying, shown] = [useKeying(), useTrack()];

  const areOpen = computed(() => {
    const flags = shown.track && closedAt(shown.track, playback.frame);
    const indices = keying.chosenGrasps.map((name) =>
      project.scene.grasps.findIndex((grasp) => grasp.name === name),
    );
    return indices.length > 0 && indices.every((index) => flags?.[index] === 0);
  });

  useCommands([
    {
      id: 'edit.toggleGrip',
      get title() {
        return areOpen.value ? 'Close the grasp here' : 'Open the grasp here';
      },
      icon: Hand,
      shortcut: 'O',
      blockedBy() {
        if (selection.step !== 'motion' || !selection.sequence)
          return 'Select a sequence in Motion.';
        if (selection.sequence.recording) return 'An imported sequence cannot be changed.';
        return keying.chosenGrasps.length > 0 ? undefined : 'Select a grasp first.';
      },
      run() {
        const [closed, grasps, { frame }] = [areOpen.value, [...keying.chosenGrasps], playback];
        const edit = editSequence(
          closed ? 'close grasp' : 'open grasp',
          selection.sequenceIndex,
          (sequence, frameRate) => {
            const old = sequence.grips ?? [];
            const isHere = (grip: (typeof old)[number]): boolean =>
              grasps.includes(grip.grasp) && Math.round(grip.time * frameRate) === frame;
            // Toggling where a grip was set takes that grip away.
            const added = grasps.filter(
              (grasp) => !old.some((grip) => isHere(grip) && grip.grasp === grasp),
            );
            const grips = [
              ...old.filter((grip) => !isHere(grip)),
              ...added.map((grasp) => ({ grasp, time: frame / frameRate, closed })),
            ];
            return { ...sequence, grips: grips.length > 0 ? grips : undefined };
          },
        );
        return project.edit(edit);
      },
    },
  ]);
}
