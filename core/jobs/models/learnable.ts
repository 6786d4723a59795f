import { InputError } from '../../errors/input-error.ts';
import type { Project } from '../../project/project.ts';
import type { ResolvedSequence } from '../../project/resolved-scene.ts';
import { firstTaking } from '../../scene/grasps/holds.ts';

/** A model is built around each grasp's own vertices. This needs no frames, so it can come first. */
export function refuseUnlearnable(project: Project, sequences: readonly ResolvedSequence[]): void {
  const { grasps } = project.resolved().cloth;
  const empty = grasps.find(({ vertices }) => vertices.length === 0);
  const refusal = (cause: string): InputError =>
    new InputError(
      `${project.path}: a model cannot learn or play a gripper that takes different vertices, ` +
        `but ${cause}. Remove its "takes", or export the frames to train a model of another kind.`,
    );
  for (const { name, track, start } of sequences) {
    const taking = track && firstTaking(grasps, { track, start });
    if (!taking) continue;
    throw refusal(
      `in the sequence "${name}", "${taking.grasp.name}" takes the nearest cloth at frame ${taking.frame}`,
    );
  }
  if (empty) throw refusal(`"${empty.name}" has no vertices of its own`);
}
