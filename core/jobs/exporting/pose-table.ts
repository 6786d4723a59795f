import { InputError } from '../../errors/input-error.ts';
import { encodeCsv } from '../../formats/writers/csv.ts';
import type { Project } from '../../project/project.ts';
import { posesAt } from '../../scene/grasps/grasp-poses.ts';
import { closedAt } from '../../scene/grasps/grips.ts';
import { POSE_SIZE } from '../../scene/pose.ts';
import { unsimulatedStart } from '../simulation/starts.ts';

const COLUMNS = ['x', 'y', 'z', 'qx', 'qy', 'qz', 'qw', 'closed'];

/** Each grasp's pose in each frame of a sequence, for a robot. A file motion reads it back. */
export function poseTable(project: Project, name: string): { bytes: Uint8Array; frames: number } {
  const resolved = project.resolved();
  const { grasps, frameRate } = resolved.cloth;
  const sequence = resolved.sequence(name);
  const { track } = sequence;
  if (grasps.length === 0)
    throw new InputError(`${project.path}: the cloth has no grasp, so there are no poses.`);
  if (sequence.isProvisional) throw unsimulatedStart(project, sequence);
  const rounded = (value: number): number => Number(value.toFixed(9));
  const rows = Array.from({ length: track.frameCount }, (_, frame) => [
    rounded(frame / frameRate),
    ...grasps.flatMap((_, at) => [
      ...posesAt(track, frame)
        .subarray(at * POSE_SIZE, (at + 1) * POSE_SIZE)
        .map(rounded),
      closedAt(track, frame)?.[at] ?? 1,
    ]),
  ]);
  const header = grasps.flatMap((grasp) => COLUMNS.map((column) => `${grasp.name}_${column}`));
  return { bytes: encodeCsv(['time', ...header], rows), frames: track.frameCount };
}
