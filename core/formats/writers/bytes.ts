/** A file's contents, in order, so that they need not all be in memory. */
export type Parts = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

export type Files = Iterable<NamedFile> | AsyncIterable<NamedFile>;

export interface NamedFile {
  readonly name: string;
  readonly parts: Parts;
}

/** A view, not a copy, in the byte order of every supported platform: little-endian. */
export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export function utf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}
