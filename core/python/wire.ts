// The messages between the Python package and its engine. Their other end is `_wire.py`.
//
// A message is two little-endian uint32, the lengths of its two parts; then JSON; then the bytes of
// its arrays. Both parts, and each array, are padded to eight bytes. In the JSON an array is
// {"$array": [type, offset, length]}, and an object that stays in the engine is {"$object": id}.
import { readSync, writeSync } from 'node:fs';

const ARRAY_TYPES = {
  f4: Float32Array,
  f8: Float64Array,
  i1: Int8Array,
  i4: Int32Array,
  u1: Uint8Array,
  u4: Uint32Array,
};
type ArrayCode = keyof typeof ARRAY_TYPES;
type WireArray = InstanceType<(typeof ARRAY_TYPES)[ArrayCode]>;
const ARRAY_CODES = Object.keys(ARRAY_TYPES) as ArrayCode[];
const PREFIX_BYTES = 8;

const padded = (length: number): number => 8 * Math.ceil(length / 8);

/** Undefined where the other end has closed. */
function readExactly(descriptor: number, length: number): Buffer<ArrayBuffer> | undefined {
  const bytes = Buffer.allocUnsafeSlow(length);
  for (let at = 0; at < length;) {
    const count = readSync(descriptor, bytes, at, length - at, null);
    if (count === 0) return undefined;
    at += count;
  }
  return bytes;
}

/** Python's None is read as undefined. Returns undefined where the other end has closed. */
export function readMessage(descriptor: number, objectOf: (id: number) => unknown): unknown {
  const prefix = readExactly(descriptor, PREFIX_BYTES);
  if (!prefix) return undefined;
  const textLength = prefix.readUInt32LE(0);
  const bytes = readExactly(descriptor, textLength + prefix.readUInt32LE(4));
  if (!bytes) return undefined;
  return JSON.parse(bytes.toString('utf8', 0, textLength), (_, value) => {
    if (value?.$object !== undefined) return objectOf(value.$object);
    if (value?.$array === undefined) return value ?? undefined;
    const [code, offset, length] = value.$array as [ArrayCode, number, number];
    return new ARRAY_TYPES[code](bytes.buffer, textLength + offset, length);
  });
}

function isData(value: object): boolean {
  return Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
}

/** An instance of a class is not copied: `idOf` keeps it, and gives the number that stands for it. */
export function encodeMessage(message: object, idOf: (instance: object) => number): Uint8Array {
  const arrays: { readonly values: WireArray; readonly offset: number }[] = [];
  let arrayBytes = 0;
  const text = JSON.stringify(message, (_, value: unknown) => {
    if (typeof value !== 'object' || value === null || isData(value)) return value;
    const code = ARRAY_CODES.find((one) => value instanceof ARRAY_TYPES[one]);
    if (!code) return { $object: idOf(value) };
    const [values, offset] = [value as WireArray, arrayBytes];
    arrays.push({ values, offset });
    arrayBytes += padded(values.byteLength);
    return { $array: [code, offset, values.length] };
  });
  const textLength = padded(Buffer.byteLength(text));
  const bytes = Buffer.allocUnsafe(PREFIX_BYTES + textLength + arrayBytes);
  bytes.writeUInt32LE(textLength, 0);
  bytes.writeUInt32LE(arrayBytes, 4);
  bytes.fill(' ', PREFIX_BYTES + bytes.write(text, PREFIX_BYTES), PREFIX_BYTES + textLength);
  for (const { values, offset } of arrays) {
    const own = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    bytes.set(own, PREFIX_BYTES + textLength + offset);
  }
  return bytes;
}

export function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length;) at += writeSync(descriptor, bytes, at);
}
