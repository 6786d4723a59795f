import { type Health, healthOf } from '../health/problem.ts';
import { CHECKS_VERSION } from '../health/registry.ts';
import type { HealthKey } from './health-store.ts';
import type { Project } from './project.ts';
import { hasUnknownMaterial, type ResolvedScene, type ResolvedSequence } from './resolved-scene.ts';

export function healthKey({ clothHash }: ResolvedScene, sequence: ResolvedSequence): HealthKey {
  // The hash of such frames leaves out the obstacles, which they are checked against.
  const scene = hasUnknownMaterial(sequence) ? ` ${clothHash}` : '';
  return { inputHash: sequence.inputHash, basis: `${CHECKS_VERSION}${scene}` };
}

/** Undefined until all of the sequence's frames are there, and have been checked. */
export function storedHealth(
  project: Project,
  resolved: ResolvedScene,
  sequence: ResolvedSequence,
): Health | undefined {
  const findings = project.health.read(healthKey(resolved, sequence));
  return findings && healthOf(sequence.name, findings, resolved.cloth.grasps);
}
