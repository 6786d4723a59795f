import { Copy, Eye, FileUp, Film, Layers, Plus, Shuffle, Trash2, Wind } from '@lucide/vue';
import { FRAME_EXTENSIONS } from '../../core/formats/frame-readers.ts';
import type { SequenceSpec } from '../../core/scene/schema.ts';
import type { ProjectState } from '../../core/service/api/types.ts';
import { useCommands } from '../commands/registry.ts';
import { useJobs } from '../jobs/jobs-store.ts';
import { usePlayback } from '../playback/playback-store.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import { chooseFile } from '../ui/choose-file.ts';
import { chooseFiles } from '../ui/choose-files.ts';
import { NOTHING_HOLDS, wouldOnlyFall } from './falling.ts';
import { useKeyCommands } from './key-commands.ts';
import { removeSequence } from './motion-edits.ts';
import { TABLE_EXTENSIONS, useNewSequence } from './new-sequence-store.ts';
import { usePreview } from './preview/preview-store.ts';
import { reseeded, unusedSeeds } from './variations.ts';

export function simulationObstacle({ scene, sequences }: ProjectState): string | undefined {
  if (sequences.length === 0) return 'Add a sequence in Motion first.';
  if (wouldOnlyFall(scene)) return NOTHING_HOLDS;
  const broken = sequences.find(({ status }) => status === 'invalid');
  return broken && `Mend the motion of ${broken.name} first.`;
}

export function useMotionCommands(): void {
  const [project, selection, jobs] = [useProject(), useSelection(), useJobs()];
  const [playback, preview, newSequence] = [usePlayback(), usePreview(), useNewSequence()];
  useKeyCommands();

  function varied(sequence: SequenceSpec): SequenceSpec {
    // A copy is made to move differently, so what was seen of the original does not apply.
    const [seed] = unusedSeeds(project.scene.sequences, 1);
    return { ...reseeded(sequence, seed), observations: undefined };
  }

  const needsSequence = (): string | undefined =>
    selection.sequence ? undefined : 'Add a sequence first.';

  useCommands([
    {
      id: 'edit.addSequence',
      title: 'Add sequence',
      icon: Plus,
      async run() {
        // A second in, where the gizmo can set a key at once.
        if (await newSequence.add('motion')) playback.seek(project.scene.frameRate);
      },
    },
    {
      id: 'project.importMotion',
      title: 'Import motion (CSV)…',
      icon: FileUp,
      blockedBy: () =>
        project.scene.grasps.length > 0 ? undefined : 'Add a grasp in Cloth first.',
      async run() {
        const file = await chooseFile(TABLE_EXTENSIONS.join());
        if (file) await newSequence.importTable(file);
      },
    },
    {
      id: 'project.importFrames',
      title: 'Import simulated frames…',
      icon: Film,
      async run() {
        const files = await chooseFiles([...FRAME_EXTENSIONS, '.obj']);
        if (files.length > 0) await newSequence.importFrames(files);
      },
    },
    {
      id: 'edit.copySequence',
      title: 'Duplicate sequence',
      icon: Copy,
      blockedBy: needsSequence,
      run: () =>
        selection.sequence &&
        newSequence.add(selection.sequence.name.replace(/-\d+$/, ''), varied(selection.sequence)),
    },
    {
      id: 'edit.deleteSequence',
      title: 'Delete sequence',
      icon: Trash2,
      blockedBy: needsSequence,
      run: () => project.edit(removeSequence(selection.sequenceIndex)),
    },
    {
      id: 'edit.makeDataset',
      title: 'Make a dataset…',
      icon: Layers,
      blockedBy() {
        if (project.scene.grasps.length === 0) return 'Add a grasp in Cloth first.';
        if (selection.sequence?.recording) return 'Imported frames cannot be varied.';
        return needsSequence() ?? (selection.sequenceState?.error && 'Mend this motion first.');
      },
      run() {
        selection.step = 'motion';
        newSequence.isMultiplying = true;
      },
    },
    {
      id: 'edit.makeCrumpledDataset',
      title: 'Make crumpled starts…',
      icon: Shuffle,
      blockedBy: () =>
        project.scene.grasps.length > 0 ? undefined : 'Add a grasp in Cloth first.',
      run() {
        selection.step = 'motion';
        [newSequence.isMultiplying, newSequence.isCrumpling] = [false, true];
      },
    },
    {
      id: 'view.preview',
      title: 'Quick preview',
      icon: Eye,
      shortcut: 'Q',
      blockedBy: () => (selection.step === 'motion' ? undefined : 'Go to Motion to see a preview.'),
      run: () => (preview.isOn = !preview.isOn),
    },
    {
      id: 'run.simulate',
      title: 'Simulate',
      icon: Wind,
      blockedBy() {
        if (jobs.simulation) return 'A simulation is under way.';
        const isDone = project.current.sequences.every(({ status }) => status === 'done');
        return (
          simulationObstacle(project.current) ??
          (isDone ? 'Every sequence is simulated and up to date.' : undefined)
        );
      },
      run() {
        playback.followSimulation();
        return jobs.start({ kind: 'simulate' });
      },
    },
  ]);
}
