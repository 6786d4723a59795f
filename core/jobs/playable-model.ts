import { InputError } from '../errors/input-error.ts';
import type { Project } from '../project/project.ts';
import type { ResolvedScene } from '../project/resolved-scene.ts';
import type { StoredRun } from '../project/run-store.ts';

/** A finished model that can follow the project's motions. */
export function playableModel(project: Project, resolved: ResolvedScene, name: string): StoredRun {
  const run = project.runs.model(name);
  if (run.rigHash === resolved.rigHash) return run;
  throw new InputError(
    `${project.path}: the mesh, the grasps or the frame rate have changed since the model ` +
      `"${name}" was trained. Train it again.`,
  );
}
