import crc32c from 'crc-32/crc32c.js';
import { bytesOf } from './bytes.ts';
import { message, repeated } from './protobuf.ts';

const MASK_DELTA = 0xa282ead8;

function maskedChecksum(bytes: Uint8Array): Uint8Array {
  const crc = crc32c.buf(bytes);
  return bytesOf(Uint32Array.of(((crc >>> 15) | (crc << 17)) + MASK_DELTA));
}

/** One record of a TFRecord file: a tf.train.Example whose features are strings of raw bytes. */
export function exampleRecord(features: Readonly<Record<string, ArrayBufferView>>): Uint8Array[] {
  const entries = Object.entries(features).map(([name, values]) => {
    const bytesList = message([1, bytesOf(values)]);
    return message([1, name], [2, message([1, bytesList])]);
  });
  const example = message([1, message(...repeated(1, entries))]);
  const length = bytesOf(BigUint64Array.of(BigInt(example.length)));
  return [length, maskedChecksum(length), example, maskedChecksum(example)];
}
