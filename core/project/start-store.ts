import { InputError } from '../errors/input-error.ts';
import { type Settled, settledIn } from '../physics/settling.ts';
import type { GraspTrack } from '../scene/grasps/grasp-poses.ts';
import { type Start, startOnTrack } from '../scene/starts/start.ts';
import type { SceneWarning } from '../scene/warnings.ts';
import type { CheckpointStore } from './checkpoint-store.ts';
import type { FrameStore } from './frame-store.ts';

/** Where a start is stored: as a frame of a sequence or, with no frame, as the settled cloth. */
export interface StartKey {
  readonly inputHash: string;
  readonly frame?: number;
}

export interface StoredStart {
  readonly shape: Float64Array;
  readonly outcome?: Settled['outcome'];
}

/** Gives nothing for a start that has not been simulated. */
export type StartReader = (key: StartKey) => StoredStart | undefined;

/** The search for the settled cloth is a checkpoint, which stays when it has finished. */
export function settledKey(clothHash: string): StartKey {
  return { inputHash: `settled-${clothHash}` };
}

export function startReader(frames: FrameStore, checkpoints: CheckpointStore): StartReader {
  return ({ inputHash, frame }) => {
    if (frame === undefined) {
      const state = checkpoints.read(inputHash);
      return state && settledIn(state);
    }
    try {
      const shape = frames.read(inputHash, frame, 1);
      return shape.length > 0 ? { shape } : undefined;
    } catch (error) {
      // A damaged frame is simulated again, and must not keep the project from opening.
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };
}

/** Give the `track` of a sequence that begins at a frame of another. Undefined for the rest shape. */
export function startFrom({ shape, outcome }: StoredStart, track?: GraspTrack): Start | undefined {
  if (track) return startOnTrack(shape, track);
  return outcome === 'fallen' ? undefined : { shape };
}

export function settlingWarnings(outcome?: Settled['outcome']): SceneWarning[] {
  if (outcome === 'restless') {
    const message =
      'the cloth never settles, so the sequences start from a shape that is still moving. ' +
      'Check what holds it, and the friction of what it lies on.';
    return [{ kind: 'never-settles', message }];
  }
  if (outcome === 'fallen') {
    const message =
      'the cloth falls away as it settles, so the sequences start from the rest shape. Add a ' +
      'grasp or a floor, or set "start": "rest".';
    return [{ kind: 'falls-away', message }];
  }
  return [];
}
