import { InputError } from '../../errors/input-error.ts';
import { damagedProject } from '../../project/file-errors.ts';
import type { Project } from '../../project/project.ts';
import type { ResolvedScene } from '../../project/resolved-scene.ts';
import type { StoredRun } from '../../project/run-store.ts';
import { decodeModel } from '../../runtime/model-file.ts';
import { describeOwnObstacles } from '../../scene/obstacles/unplayable.ts';
import type { SequenceSpec } from '../../scene/schema.ts';

/** A finished model that can follow the project's motions, and these sequences' obstacles. */
export function playableModel(
  project: Project,
  resolved: ResolvedScene,
  name: string,
  sequences: readonly SequenceSpec[] = [],
): StoredRun {
  const run = project.runs.model(name);
  const unplayable = describeOwnObstacles(sequences);
  if (unplayable) throw new InputError(`${project.path}: ${unplayable}`);
  if (run.rigHash !== resolved.rigHash) {
    throw new InputError(
      `${project.path}: the mesh, the grasps or the frame rate have changed since the model ` +
        `"${name}" was trained. Train it again.`,
    );
  }
  const { mesh, grasps } = decodeModel(project.runs.modelBytes(name));
  const { cloth } = resolved;
  const fits =
    mesh.positions.length === cloth.mesh.positions.length && grasps.length === cloth.grasps.length;
  if (fits) return run;
  throw damagedProject(project.path, `the model "${name}" does not fit its cloth`);
}
