// What the readers of another simulator's frames have in common.
import { InputError } from '../errors/input-error.ts';
import { MAX_FILE_VERTICES } from '../mesh/limits.ts';
import { type NumberType, numberAt, sizeOf, viewOf } from './binary.ts';

export const MAX_FRAMES = 100_000;
export const MAX_CACHE_BYTES = 256 * 2 ** 20;

/** Frames in their file's own units and axes, read in place. */
export interface FrameCache {
  readonly frameCount: number;
  readonly vertexCount: number;
  /** Frames a second, where the file says. */
  readonly frameRate?: number;
  /** Where the file says that its samples are not one frame apart. Each still counts as a frame here. */
  readonly framesPerSample?: number;
  coordinate(frame: number, vertex: number, axis: number): number;
}

export interface CacheLayout {
  readonly frameCount: number;
  readonly vertexCount: number;
  readonly start: number;
  readonly type: NumberType;
  readonly isLittle: boolean;
  /** The frame varies fastest, and the axis slowest. */
  readonly isFortran?: boolean;
}

export function checkCacheSize(byteCount: number, fileName: string): void {
  if (byteCount <= MAX_CACHE_BYTES) return;
  throw new InputError(`${fileName}: this is larger than ${MAX_CACHE_BYTES / 2 ** 20} MiB.`);
}

export function packedFrames(bytes: Uint8Array, layout: CacheLayout, fileName: string): FrameCache {
  const { frameCount, vertexCount, start, type, isLittle, isFortran } = layout;
  const claim = `${fileName}: the header counts ${frameCount} frames of ${vertexCount} vertices`;
  if (!(
    frameCount >= 1 &&
    frameCount <= MAX_FRAMES &&
    vertexCount >= 1 &&
    vertexCount <= MAX_FILE_VERTICES
  )) {
    throw new InputError(`${claim}; there may be 1 to ${MAX_FRAMES} of 1 to ${MAX_FILE_VERTICES}.`);
  }
  const size = sizeOf(type);
  const end = start + 3 * size * frameCount * vertexCount;
  if (end !== bytes.length) {
    throw new InputError(`${claim}, which take ${end} bytes, but the file has ${bytes.length}.`);
  }
  const view = viewOf(bytes);
  const steps = isFortran ? [1, frameCount, frameCount * vertexCount] : [3 * vertexCount, 3, 1];
  return {
    frameCount,
    vertexCount,
    coordinate: (frame, vertex, axis) =>
      numberAt(
        view,
        start + size * (frame * steps[0] + vertex * steps[1] + axis * steps[2]),
        type,
        isLittle,
      ),
  };
}

export function frameRateOf(count: number, timeAt: (frame: number) => number): number | undefined {
  const rate = (count - 1) / (timeAt(count - 1) - timeAt(0));
  return rate > 0 && Number.isFinite(rate) ? rate : undefined;
}
