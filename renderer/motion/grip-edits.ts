import type { GripSpec } from '../../core/scene/schema.ts';
import type { SceneEdit } from '../project/scene-edit.ts';
import { editSequence } from './motion-edits.ts';

export interface GripChange {
  readonly grasp: string;
  /** In the frame before. */
  readonly wasClosed: boolean;
}

/** Opens or closes some grasps at a frame. Where that only undoes a grip there, the grip is taken away. */
export function setGrips(
  sequence: number,
  frame: number,
  closed: boolean,
  changes: readonly GripChange[],
): SceneEdit {
  return editSequence(closed ? 'close grasp' : 'open grasp', sequence, (spec, frameRate) => {
    let grips: GripSpec[] = spec.grips ?? [];
    for (const { grasp, wasClosed } of changes) {
      const others = grips.filter(
        (grip) => grip.grasp !== grasp || Math.round(grip.time * frameRate) !== frame,
      );
      const isUndone = others.length < grips.length && wasClosed === closed;
      grips = isUndone ? others : [...others, { grasp, time: frame / frameRate, closed }];
    }
    return { ...spec, grips: grips.length > 0 ? grips : undefined };
  });
}
