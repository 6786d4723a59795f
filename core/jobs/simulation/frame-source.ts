import type { FrameSource } from '../../formats/writers/clip.ts';
import type { Project } from '../../project/project.ts';
import { simulatedSequence } from './reference.ts';

const BLOCK_VALUES = 2 ** 19;

export function framesPerBlock(vertexCount: number): number {
  return Math.ceil(BLOCK_VALUES / (3 * vertexCount));
}

export function referenceFrames(
  project: Project,
  name: string,
): FrameSource & { readonly unconverged: number } {
  const { track, inputHash, unconverged, obeysMaterial } = simulatedSequence(
    project,
    project.resolved(),
    name,
  );
  const { vertexCount } = project.frames.stored(inputHash);
  return {
    frameCount: track.frameCount,
    vertexCount,
    unconverged,
    obeysMaterial,
    *blocks() {
      const count = framesPerBlock(vertexCount);
      for (let first = 0; first < track.frameCount; first += count) {
        yield new Float32Array(project.frames.read(inputHash, first, count));
      }
    },
  };
}
