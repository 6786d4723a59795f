// What must be known of a glTF file before its decoders are loaded.
import { z } from 'zod';
import { InputError } from '../errors/input-error.ts';
import { parseJson } from './json.ts';
import { quoted } from './text.ts';

export const GLTF_EXTENSIONS = ['.gltf', '.glb'];

export function isGltf(fileName: string): boolean {
  return GLTF_EXTENSIONS.some((extension) => fileName.toLowerCase().endsWith(extension));
}

/** Of the mesh formats, only glTF says which way is up. */
export function upAxisOf(fileName: string): 'y' | 'z' {
  return isGltf(fileName) ? 'y' : 'z';
}

const buffersSchema = z.object({ buffers: z.array(z.object({ uri: z.string().optional() })) });

export function decodedUri(uri: string): string | undefined {
  try {
    return decodeURIComponent(uri);
  } catch {
    return undefined;
  }
}

export function isInFolder(path: string): boolean {
  return !/^[\\/]|[:\0]|(^|[\\/])\.\.([\\/]|$)/.test(path);
}

/** The files that a .gltf keeps its buffers in, by URI. They must be in or under its folder. */
export function bufferFiles(bytes: Uint8Array, fileName: string): Map<string, string> {
  if (!/\.gltf$/i.test(fileName)) return new Map();
  const buffers = buffersSchema.safeParse(parseJson(bytes, fileName)).data?.buffers ?? [];
  const folder = fileName.replace(/[^\\/]*$/, '');
  const uris = buffers.flatMap(({ uri }) => (uri && !uri.startsWith('data:') ? [uri] : []));
  return new Map(
    uris.map((uri) => {
      const path = decodedUri(uri);
      if (path !== undefined && isInFolder(path)) return [uri, folder + path];
      throw new InputError(`${fileName}: the buffer ${quoted(uri)} is not a file in its folder.`);
    }),
  );
}
