import { InputError } from '../../errors/input-error.ts';
import type { ReferenceSequence } from '../../learn/training/run.ts';
import { damagedProject } from '../../project/file-errors.ts';
import type { Project } from '../../project/project.ts';
import {
  type ResolvedScene,
  type ResolvedSequence,
  hasUnknownMaterial,
} from '../../project/resolved-scene.ts';
import { storeRecordings } from './recordings.ts';
import { unsimulatedStart } from './starts.ts';

export interface SimulatedSequence extends ReferenceSequence {
  readonly inputHash: string;
  readonly unconverged: number;
}

export function isSimulated(project: Project, { frames, inputHash }: ResolvedSequence): boolean {
  return project.frames.stored(inputHash).framesDone >= frames;
}

/** A sequence whose frames are all there and up to date, or else an error that says what to do. */
export function simulatedSequence(
  project: Project,
  resolved: ResolvedScene,
  name: string,
): SimulatedSequence {
  const sequence = resolved.sequence(name);
  const { role, track, frames, inputHash, recording, start } = sequence;
  if (recording) storeRecordings(project);
  const { framesDone, vertexCount, unconverged } = project.frames.stored(inputHash);
  if (framesDone < frames) {
    throw new InputError(
      `${project.path}: the sequence "${name}" has ${framesDone} of its ${frames} frames up to ` +
        'date. Simulate it first.',
    );
  }
  if (sequence.isProvisional) throw unsimulatedStart(project, sequence);
  if (3 * vertexCount !== resolved.cloth.mesh.positions.length) {
    throw damagedProject(project.path, `the frames of "${name}" do not fit its mesh`);
  }
  const loadFrames = (): Float64Array => project.frames.read(inputHash, 0, frames);
  const origin = { startsAtRest: !recording, obeysMaterial: !hasUnknownMaterial(sequence) };
  return { name, role, track, inputHash, unconverged, loadFrames, hasOwnStart: !!start, ...origin };
}
