import { InputError } from '../errors/input-error.ts';
import { byteText, numberAt, sizeOf, viewOf } from './binary.ts';
import { type FrameCache, frameRateOf, packedFrames } from './frame-cache.ts';

interface FloatArray {
  readonly shape: number[];
  readonly start: number;
  readonly type: 'f4' | 'f8';
  readonly isLittle: boolean;
  readonly isFortran: boolean;
}

const MAX_HEADER_BYTES = 2 ** 16;

export function isNpy(bytes: Uint8Array): boolean {
  return bytes.length >= 12 && bytes[0] === 0x93 && byteText(bytes, 1, 6) === 'NUMPY';
}

/** The header of a .npy file of any version, if it holds float32 or float64. */
export function floatArrayIn(bytes: Uint8Array): FloatArray | undefined {
  if (!isNpy(bytes)) return undefined;
  const view = viewOf(bytes);
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = byteText(bytes, 10, Math.min(start, MAX_HEADER_BYTES));
  const type = /['"]descr['"]: *['"]([<>=])(f[48])['"]/.exec(header);
  const order = /['"]fortran_order['"]: *(True|False)/.exec(header);
  const shape = /['"]shape['"]: *\(([\dL, ]*)\)/.exec(header);
  if (!type || !order || !shape) return undefined;
  return {
    shape: (shape[1].match(/\d+/g) ?? []).map(Number),
    start,
    type: type[2] as FloatArray['type'],
    isLittle: type[1] !== '>',
    isFortran: order[1] === 'True',
  };
}

export function holdsFrames({ shape }: FloatArray): boolean {
  return shape.length === 3 && shape[2] === 3;
}

export function readNpyFrames(bytes: Uint8Array, fileName: string): FrameCache {
  const array = floatArrayIn(bytes);
  if (!array) throw new InputError(`${fileName}: this is not an array of float32 or float64.`);
  if (!holdsFrames(array)) {
    const shape = array.shape.slice(0, 8).join(', ');
    throw new InputError(`${fileName}: its shape is (${shape}), not (frames, vertices, 3).`);
  }
  const [frameCount, vertexCount] = array.shape;
  return packedFrames(bytes, { ...array, frameCount, vertexCount }, fileName);
}

/** From an array of one time in seconds for each frame, if that is what it is. */
export function frameRateInNpy(bytes: Uint8Array, frameCount: number): number | undefined {
  const array = floatArrayIn(bytes);
  if (!array || bytes.length !== array.start + frameCount * sizeOf(array.type)) return undefined;
  const { start, type, isLittle } = array;
  return frameRateOf(frameCount, (at) =>
    numberAt(viewOf(bytes), start + at * sizeOf(type), type, isLittle),
  );
}
