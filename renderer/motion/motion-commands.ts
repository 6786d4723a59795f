import { Copy, Diamond, FileUp, Plus, Trash2, Wind } from '@lucide/vue';
import type { SequenceSpec } from '../../core/scene/schema.ts';
import type { ProjectState } from '../../core/service/api/types.ts';
import { useCommands } from '../commands/registry.ts';
import { useJobs } from '../jobs/jobs-store.ts';
import { usePlayback } from '../playback/playback-store.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import { chooseFile } from '../ui/choose-file.ts';
import { useKeying } from './keying-store.ts';
import { removeKeys, removeSequence } from './motion-edits.ts';
import { unusedSeed } from './motion-kinds.ts';
import { useNewSequence } from './new-sequence-store.ts';

export function simulationObstacle({ sequences }: ProjectState): string | undefined {
  if (sequences.length === 0) return 'Add a sequence in Motion first.';
  const broken = sequences.find(({ status }) => status === 'invalid');
  return broken && `Mend the motion of ${broken.name} first.`;
}

export function useMotionCommands(): void {
  const [project, selection, jobs] = [useProject(), useSelection(), useJobs()];
  const [playback, keying, newSequence] = [usePlayback(), useKeying(), useNewSequence()];

  function varied(sequence: SequenceSpec): SequenceSpec {
    if (sequence.motion.kind !== 'random') return sequence;
    const seed = unusedSeed(project.scene.sequences);
    return { ...sequence, motion: { ...sequence.motion, seed } };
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
        const file = await chooseFile('.csv,.tsv,.txt');
        if (!file) return;
        newSequence.importing = {
          name: file.name,
          bytes: new Uint8Array(await file.arrayBuffer()),
        };
        selection.step = 'motion';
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
      id: 'edit.setKey',
      title: 'Set key',
      icon: Diamond,
      shortcut: 'K',
      blockedBy: () => keying.obstacle,
      run: () => keying.setKey(),
    },
    {
      id: 'edit.deleteKey',
      title: 'Delete key',
      icon: Trash2,
      shortcut: 'Delete',
      blockedBy: () =>
        keying.obstacle ??
        (keying.keysHere.length > 0 ? undefined : 'There is no key at this frame.'),
      run: () => project.edit(removeKeys(keying.place)),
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
