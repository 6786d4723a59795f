// NumPy's .npy format, version 1.0, in C order.
const MAGIC_AND_VERSION = [0x93, 0x4e, 0x55, 0x4d, 0x50, 0x59, 1, 0];
const PREFIX_BYTES = MAGIC_AND_VERSION.length + 2;
const ALIGNMENT = 64;

/** All that comes before the values, so that they can follow a block at a time. */
export function npyHeader(shape: readonly number[], type: string = '<f4'): Uint8Array {
  const tuple = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const fields = `{'descr': '${type}', 'fortran_order': False, 'shape': (${tuple}), }`;
  const size = Math.ceil((PREFIX_BYTES + fields.length + 1) / ALIGNMENT) * ALIGNMENT;
  const text = new TextEncoder().encode(`${fields.padEnd(size - PREFIX_BYTES - 1)}\n`);
  return Uint8Array.from([...MAGIC_AND_VERSION, text.length & 0xff, text.length >> 8, ...text]);
}

export function encodeNpy(data: Float32Array, shape: readonly number[]): Uint8Array {
  if (shape.reduce((product, extent) => product * extent, 1) !== data.length) {
    throw new RangeError(`${data.length} values do not fill the shape (${shape.join(', ')}).`);
  }
  const header = npyHeader(shape);
  const bytes = new Uint8Array(header.length + data.byteLength);
  bytes.set(header);
  bytes.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), header.length);
  return bytes;
}
