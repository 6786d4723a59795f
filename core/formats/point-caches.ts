// PC2 is little-endian with a signature. MDD is big-endian, with a time for each frame.
import { InputError } from '../errors/input-error.ts';
import { viewOf } from './binary.ts';
import { type FrameCache, frameRateOf, packedFrames } from './frame-cache.ts';

function headerOf(bytes: Uint8Array, size: number, fileName: string): DataView {
  if (bytes.length < size) throw new InputError(`${fileName}: the file is cut short.`);
  return viewOf(bytes);
}

export function readPc2(bytes: Uint8Array, fileName: string): FrameCache {
  const header = headerOf(bytes, 32, fileName);
  const [vertexCount, frameCount] = [16, 28].map((at) => header.getInt32(at, true));
  const samples = packedFrames(
    bytes,
    { frameCount, vertexCount, start: 32, type: 'f4', isLittle: true },
    fileName,
  );
  // The "sample rate" is the number of frames from one sample to the next. One that cannot be
  // that, such as 0, says nothing.
  const framesPerSample = Number(header.getFloat32(24, true).toPrecision(7));
  const isUsable = framesPerSample > 0 && Number.isFinite(framesPerSample);
  return isUsable && framesPerSample !== 1 ? { ...samples, framesPerSample } : samples;
}

export function readMdd(bytes: Uint8Array, fileName: string): FrameCache {
  const header = headerOf(bytes, 8, fileName);
  const [frameCount, vertexCount] = [0, 4].map((at) => header.getInt32(at));
  const start = 8 + 4 * frameCount;
  const frames = packedFrames(
    bytes,
    { frameCount, vertexCount, start, type: 'f4', isLittle: false },
    fileName,
  );
  return { ...frames, frameRate: frameRateOf(frameCount, (at) => header.getFloat32(8 + 4 * at)) };
}
