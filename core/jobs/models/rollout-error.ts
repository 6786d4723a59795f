import { setImmediate as nextTurn } from 'node:timers/promises';
import { framesOf } from '../../formats/writers/clip.ts';
import { rmsMillimetres, sumOfSquaredErrors } from '../../metrics/rms.ts';
import type { Project } from '../../project/project.ts';
import { referenceFrames } from '../simulation/frame-source.ts';
import { rollout } from './rollout.ts';

/** Milliseconds of work before other requests get a turn. */
const SLICE_MS = 10;

/** M_rms in mm at each frame of a model's rollout on one simulated sequence, of any role. */
export async function rolloutError(
  project: Project,
  model: string,
  sequence: string,
): Promise<number[]> {
  const reference = framesOf(referenceFrames(project, sequence))[Symbol.iterator]();
  const errors: number[] = [];
  let sliceEnd = performance.now() + SLICE_MS;
  for (const learned of framesOf(rollout(project, model, sequence))) {
    const squares = sumOfSquaredErrors(learned, reference.next().value as Float32Array);
    errors.push(rmsMillimetres(squares, learned.length));
    if (performance.now() < sliceEnd) continue;
    await nextTurn();
    sliceEnd = performance.now() + SLICE_MS;
  }
  return errors;
}
