// The first object of every engine, from which Python gets the others.
import { InputError } from '../errors/input-error.ts';
import { readInputFile } from '../jobs/projects/input-file.ts';
import { LearnedCloth, type LoadOptions } from '../runtime/index.ts';
import { parseSceneFile } from '../scene/schema.ts';
import { Simulator } from '../simulator/index.ts';
import { createEnvironment } from './environments/registry.ts';

function loadModel(source: string | Uint8Array, options?: LoadOptions): LearnedCloth {
  if (typeof source !== 'string') return LearnedCloth.load(source, options);
  const bytes = readInputFile(source);
  try {
    return LearnedCloth.load(bytes, options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${source}: ${error.message}`, { cause: error.cause });
  }
}

export const LIBRARY = {
  loadModel,
  /** From a path, or from the JSON of a scene. */
  loadSimulator: (scene: string | Uint8Array, folder?: string): Simulator =>
    Simulator.fromScene(typeof scene === 'string' ? scene : parseSceneFile(scene, 'The scene'), {
      folder,
    }),
  loadExample: Simulator.fromExample,
  createEnvironment,
  /** Marks a place among the replies, for a caller that was interrupted and lost its own. */
  echo: (token: Uint8Array): Uint8Array => token,
};
