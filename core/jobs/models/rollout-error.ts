import { framesOf } from '../../formats/writers/clip.ts';
import { rmsMillimetres, sumOfSquaredErrors } from '../../metrics/rms.ts';
import type { Project } from '../../project/project.ts';
import { referenceFrames } from '../simulation/frame-source.ts';
import { inSlices } from '../time-slices.ts';
import { rollout } from './rollout.ts';

function* frameErrors(
  project: Project,
  model: string,
  sequence: string,
): Generator<void, number[]> {
  const reference = framesOf(referenceFrames(project, sequence))[Symbol.iterator]();
  const errors: number[] = [];
  for (const learned of framesOf(rollout(project, model, sequence))) {
    const squares = sumOfSquaredErrors(learned, reference.next().value as Float32Array);
    errors.push(rmsMillimetres(squares, learned.length));
    yield;
  }
  return errors;
}

/** M_rms in mm at each frame of a model's rollout on one simulated sequence, of any role. */
export function rolloutError(project: Project, model: string, sequence: string): Promise<number[]> {
  return inSlices(frameErrors(project, model, sequence));
}
