import { bytesOf, utf8 } from './bytes.ts';
import type { Clip } from './clip.ts';

/** 3ds Max's point cache: little-endian, from frame 0, with one sample a frame. */
export function* pc2Parts(clip: Clip): Iterable<Uint8Array> {
  const [version, startFrame, framesPerSample] = [1, 0, 1];
  yield utf8('POINTCACHE2\0');
  yield bytesOf(Int32Array.of(version, clip.vertexCount));
  yield bytesOf(Float32Array.of(startFrame, framesPerSample));
  yield bytesOf(Int32Array.of(clip.frameCount));
  for (const block of clip.blocks()) yield bytesOf(block);
}

function bigEndian(words: Float32Array | Int32Array): Uint8Array {
  const bytes = bytesOf(words);
  return bytes.map((_, at) => bytes[at ^ 3]);
}

/** LightWave's point cache: big-endian, with each frame's time in seconds. */
export function* mddParts(clip: Clip): Iterable<Uint8Array> {
  yield bigEndian(Int32Array.of(clip.frameCount, clip.vertexCount));
  yield bigEndian(Float32Array.from({ length: clip.frameCount }, (_, at) => at / clip.frameRate));
  for (const block of clip.blocks()) yield bigEndian(block);
}
