import type { Keyframe, Motion, SequenceSpec } from '../../core/scene/schema.ts';
import { unusedName } from '../project/names.ts';
import type { SceneEdit } from '../project/scene-edit.ts';

/** Some grasps at one frame of a sequence. */
export interface KeyPlace {
  readonly sequence: number;
  readonly grasps: readonly string[];
  readonly frame: number;
}

function editSequence(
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

/** Changes parameters of the motion that the sequence has. */
export function changeMotion(index: number, changes: Partial<Motion>): SceneEdit {
  return editSequence('change motion', index, (sequence) => ({
    ...sequence,
    motion: { ...sequence.motion, ...changes } as Motion,
  }));
}

export function frameOfKey({ time }: Keyframe, frameRate: number): number {
  return Math.round(time * frameRate);
}

export function isKeyAt(key: Keyframe, place: KeyPlace, frameRate: number): boolean {
  return place.grasps.includes(key.grasp) && frameOfKey(key, frameRate) === place.frame;
}

function editKeys(
  label: string,
  place: KeyPlace,
  change: (here: Keyframe[], others: Keyframe[], frameRate: number) => Keyframe[],
): SceneEdit {
  return editSequence(label, place.sequence, (sequence, frameRate) => {
    if (sequence.motion.kind !== 'keyframes') return sequence;
    const here = sequence.motion.keys.filter((key) => isKeyAt(key, place, frameRate));
    const others = sequence.motion.keys.filter((key) => !here.includes(key));
    const keys = change(here, others, frameRate).sort((a, b) => a.time - b.time);
    return { ...sequence, motion: { ...sequence.motion, keys } };
  });
}

/** Gives each grasp a key there. A new key keeps the turn of the key before it. */
export function setKeys(
  place: KeyPlace,
  values: (grasp: string) => Pick<Keyframe, 'offset'> & Partial<Keyframe>,
): SceneEdit {
  return editKeys('set key', place, (here, others, frameRate) => {
    const time = place.frame / frameRate;
    const keys = place.grasps.map((grasp): Keyframe => {
      const before = others.findLast((key) => key.grasp === grasp && key.time < time);
      const present = here.find((key) => key.grasp === grasp);
      const base = present ?? { easing: 'smooth', rotation: before?.rotation };
      return { ...base, ...values(grasp), grasp, time };
    });
    return [...others, ...keys];
  });
}

export function removeKeys(place: KeyPlace): SceneEdit {
  return editKeys('delete key', place, (_, others) => others);
}

/** The moved keys replace any that they land on. */
export function moveKeys(place: KeyPlace, frame: number): SceneEdit {
  return editKeys('move key', place, (here, others, frameRate) => [
    ...others.filter((key) => !isKeyAt(key, { ...place, frame }, frameRate)),
    ...here.map((key) => ({ ...key, time: frame / frameRate })),
  ]);
}
