import type { SceneFiles } from '../scene/files.ts';
import type { Scene } from '../scene/schema.ts';
import { ResolvedScene } from './resolved-scene.ts';
import { SceneScripts } from './scene-scripts.ts';

/**
 * Gives what `new ResolvedScene` would, but leaves this thread free while motion scripts run.
 * A first pass finds the scripts that have to run, and a second takes their results.
 */
export async function resolveInBackground(
  scene: Scene,
  files: SceneFiles,
  earlier: ResolvedScene | undefined,
  signal: AbortSignal,
): Promise<ResolvedScene> {
  const scripts = new SceneScripts('refuse');
  const draft = new ResolvedScene(scene, files, earlier, scripts);
  if (!scripts.hasRefused) return draft;
  await scripts.runRefusedInBackground(signal);
  // Unlike the draft, `earlier` remembers every script that has failed before.
  const resolved = new ResolvedScene(scene, files, earlier ?? draft, scripts);
  scripts.dropResults();
  return resolved;
}
