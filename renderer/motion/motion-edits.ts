import type { Motion, SequenceSpec } from '../../core/scene/schema.ts';
import { unusedName } from '../project/names.ts';
import type { SceneEdit } from '../project/scene-edit.ts';

export function editSequence(
  label: string,
  index: number,
  change: (sequence: SequenceSpec, frameRate: number) => SequenceSpec,
): SceneEdit {
  return {
    label,
    apply: (scene) => ({
      ...scene,
      sequences: scene.sequences.with(index, change(scene.sequences[index], scene.frameRate)),
    }),
  };
}

export function addSequence(stem: string, sequence: Omit<SequenceSpec, 'name'>): SceneEdit {
  return {
    label: 'add sequence',
    apply: (scene) => ({
      ...scene,
      sequences: [...scene.sequences, { ...sequence, name: unusedName(stem, scene.sequences) }],
    }),
  };
}

export function removeSequence(index: number): SceneEdit {
  return {
    label: 'delete sequence',
    apply: (scene) => ({ ...scene, sequences: scene.sequences.toSpliced(index, 1) }),
  };
}

export function changeSequence(index: number, changes: Partial<SequenceSpec>): SceneEdit {
  return editSequence('change sequence', index, (sequence) => ({ ...sequence, ...changes }));
}

/** Those that start from it follow. */
export function renameSequence(from: string, to: string): SceneEdit {
  return {
    label: 'change sequence',
    apply: (scene) => ({
      ...scene,
      sequences: scene.sequences.map(({ name, start, ...rest }) => ({
        name: name === from ? to : name,
        ...rest,
        start: start?.sequence === from ? { ...start, sequence: to } : start,
      })),
    }),
  };
}

/** Changes parameters of the motion that the sequence has. */
export function changeMotion(index: number, changes: Partial<Motion>): SceneEdit {
  return editSequence('change motion', index, (sequence) => ({
    ...sequence,
    motion: { ...sequence.motion, ...changes } as Motion,
  }));
}
