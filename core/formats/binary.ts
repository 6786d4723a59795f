/** A stored number: its kind (float, signed or unsigned) and its bytes, as NumPy names them. */
export type NumberType = 'i1' | 'u1' | 'i2' | 'u2' | 'i4' | 'u4' | 'f4' | 'f8';

const GETTERS = {
  i1: 'getInt8',
  u1: 'getUint8',
  i2: 'getInt16',
  u2: 'getUint16',
  i4: 'getInt32',
  u4: 'getUint32',
  f4: 'getFloat32',
  f8: 'getFloat64',
} as const;

export function sizeOf(type: NumberType): number {
  return Number(type[1]);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function numberAt(view: DataView, at: number, type: NumberType, isLittle: boolean): number {
  return view[GETTERS[type]](at, isLittle);
}

/** One character for each byte, so that places in the text are places in the file. */
export function byteText(bytes: Uint8Array, start: number, end: number): string {
  return new TextDecoder('latin1').decode(bytes.subarray(start, end));
}
