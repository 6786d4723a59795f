// Checks what a program gives to a step, of a model or of the reference.
import { InputError } from '../../errors/input-error.ts';
import { POSE_SIZE } from '../pose.ts';

export function checkPoses(poses: ArrayLike<number>, rollouts: number, grasps: number): void {
  if (poses.length !== POSE_SIZE * grasps * rollouts) {
    const each = rollouts > 1 ? ` in each of ${rollouts} rollouts` : '';
    throw new InputError(
      `A step needs ${POSE_SIZE} numbers for each of ${grasps} grasps${each}, but got ${poses.length}.`,
    );
  }
  for (let at = 0; at < poses.length; at++) {
    if (!Number.isFinite(poses[at]))
      throw new InputError(`Number ${at} of the poses is ${poses[at]}.`);
  }
}

export function checkedFlags(
  closed: ArrayLike<number>,
  count: number,
  canLetGo: boolean = true,
): number[] {
  const flags = Array.from(closed);
  if (flags.length !== count)
    throw new InputError(`A step needs ${count} flags for closed grasps, but got ${flags.length}.`);
  if (canLetGo || flags.every(Boolean)) return flags;
  throw new InputError(
    'This model never saw a grasp open. Train it on sequences in which one does.',
  );
}
