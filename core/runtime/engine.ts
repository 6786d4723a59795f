import { InputError } from '../errors/input-error.ts';
import { Workspace } from '../kernels/workspace.ts';
import { Decoder, type Precision } from './decoder.ts';
import type { LatentStep } from './dynamics/kind.ts';
import { clampedStep } from './dynamics/latent-dynamics.ts';
import { FeatureSpace } from './feature-space.ts';
import { FrameDecoder } from './frame-decoder.ts';
import type { Model } from './model.ts';

/** A model made ready to run. It holds no state, so any number of rollouts can share it. */
export interface Engine {
  readonly model: Model;
  readonly space: FeatureSpace;
  readonly stepLatents: LatentStep;
  readonly decoder: Decoder;
  readonly frameDecoder: FrameDecoder;
  readonly options: Required<EngineOptions>;
}

export interface EngineOptions {
  /** `int8`, the default, rounds the decoder's large matrix to 8 bits, for speed. */
  readonly precision?: Precision;
  /** Whether decoded vertices are moved out of the obstacles. True unless given. */
  readonly contact?: boolean;
  /** Whether folds and lengths are restored, where the model can do that. True unless given. */
  readonly folds?: boolean;
}

export function createEngine(
  model: Model,
  { precision = 'int8', contact = true, folds = true }: EngineOptions = {},
): Engine {
  if (!['int8', 'float32'].includes(precision)) {
    throw new InputError(`The precision is "int8" or "float32", not "${precision}".`);
  }
  const workspace = new Workspace();
  const space = new FeatureSpace(workspace, model, model.features);
  const decoder = new Decoder(space, model.embedding, precision);
  const frameDecoder = new FrameDecoder(model, space, decoder, contact);
  return {
    model,
    space,
    stepLatents: clampedStep(model.dynamics, workspace),
    decoder,
    frameDecoder,
    options: { precision, contact, folds },
  };
}
