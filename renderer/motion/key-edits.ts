import type { Keyframe } from '../../core/scene/schema.ts';
import type { SceneEdit } from '../project/scene-edit.ts';
import { editSequence } from './motion-edits.ts';

/** Where a key is, or could be. */
export interface KeyPlace {
  readonly grasp: string;
  readonly frame: number;
}

export function placeOf({ grasp, time }: Keyframe, frameRate: number): KeyPlace {
  return { grasp, frame: Math.round(time * frameRate) };
}

export function includesPlace(places: readonly KeyPlace[], { grasp, frame }: KeyPlace): boolean {
  return places.some((place) => place.grasp === grasp && place.frame === frame);
}

/** Takes some keys out of a sequence, and puts others in. Those replace any that they land on. */
export function replaceKeys(
  label: string,
  sequence: number,
  { removed = [], added = [] }: { removed?: readonly KeyPlace[]; added?: readonly Keyframe[] },
): SceneEdit {
  return editSequence(label, sequence, (spec, frameRate) => {
    if (spec.motion.kind !== 'keyframes') return spec;
    const cleared = [...removed, ...added.map((key) => placeOf(key, frameRate))];
    const kept = spec.motion.keys.filter((key) => !includesPlace(cleared, placeOf(key, frameRate)));
    const keys = [...kept, ...added].sort((a, b) => a.time - b.time);
    return { ...spec, motion: { ...spec.motion, keys } };
  });
}

export function shiftedKeys(
  keys: readonly Keyframe[],
  frames: number,
  frameRate: number,
): Keyframe[] {
  return keys.map((key) => ({
    ...key,
    time: (placeOf(key, frameRate).frame + frames) / frameRate,
  }));
}
