import { InputError } from '../../errors/input-error.ts';
import type { Project } from '../../project/project.ts';
import type { SampledSequence } from '../../project/resolved-scene.ts';
import { startFrom } from '../../project/start-store.ts';
import type { Start } from '../../scene/starts/start.ts';

export function unsimulatedStart(project: Project, { name, start }: SampledSequence): InputError {
  const origin = start ? `a frame of "${start.sequence}"` : 'the settled cloth';
  return new InputError(
    `${project.path}: the sequence "${name}" starts from ${origin}, which is not simulated yet. ` +
      'Simulate it first.',
  );
}

/** Undefined for the rest shape. Throws where the start has not been simulated. */
export function startOf(project: Project, sequence: SampledSequence): Start | undefined {
  const { startKey, start, track, isProvisional } = sequence;
  if (!startKey) return undefined;
  const stored = project.readStart(startKey);
  if (!stored || isProvisional) throw unsimulatedStart(project, sequence);
  return startFrom(stored, start && track);
}
