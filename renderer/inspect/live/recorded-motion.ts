import type { Point } from '../../../core/linalg/vector3.ts';
import type { SequenceSpec } from '../../../core/scene/schema.ts';

/** [frame][grasp]: where the grasps were, from frame 0. */
export type Recording = readonly (readonly Point[])[];

/** A motion file. Its headers are numbered, so that no name of a grasp can upset the table. */
export function recordingTable(recording: Recording, frameRate: number): string {
  const headers = recording[0].flatMap((_, at) => [...'xyz'].map((axis) => `grasp${at}_${axis}`));
  const rows = recording.map((grasps, frame) =>
    [frame / frameRate, ...grasps.flat()].map((value) => value.toFixed(7)).join(),
  );
  return [['time', ...headers].join(), ...rows, ''].join('\n');
}

/** Which columns of `recordingTable` move each grasp. */
export function recordingColumns(
  grasps: readonly { readonly name: string }[],
): Extract<SequenceSpec['motion'], { kind: 'file' }>['columns'] {
  return Object.fromEntries(
    grasps.map(({ name }, at) => [name, [`grasp${at}_x`, `grasp${at}_y`, `grasp${at}_z`]]),
  );
}
