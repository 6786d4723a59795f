import { crc32 } from 'node:zlib';

/** The CRC-32 of the parts, one after another. It finds accidental damage, not forgery. */
export function checksumOf(...parts: readonly Uint8Array[]): number {
  return parts.reduce((checksum, part) => crc32(part, checksum), 0);
}

/** A blob as SQLite returned it. Damage can leave a value of any type, which counts as empty. */
export function blobOf(value: unknown): Uint8Array {
  return value instanceof Uint8Array ? value : new Uint8Array();
}
