export interface Texture {
  /** Its file, or its place in the mesh's. */
  readonly name: string;
  /** PNG, JPEG or WebP. */
  readonly bytes: Uint8Array;
  /** From the file's UVs to the image's, with v upwards: u, v, 1 times each of these two rows. */
  readonly transform: readonly number[];
}

/** Reads a file that another one names. */
export type NamedFile = (
  name: string,
  namedBy: string,
) => { path: string; bytes: Uint8Array } | undefined;
