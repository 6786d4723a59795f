// The images that a mesh file names for its colour. A cloth is whole without them.
import { InputError } from '../errors/input-error.ts';
import { gltfTextures } from './gltf-textures.ts';
import { isGltf, isInFolder } from './gltf-files.ts';
import { decodeText, parseDecimal } from './text.ts';
import type { NamedFile, Texture } from './texture.ts';

export const TEXTURE_EXTENSIONS: readonly string[] = ['.mtl', '.png', '.jpg', '.jpeg', '.webp'];

export interface MeshTextures {
  /** By the names in `FileMesh.materials`. One under "" is for faces that have no material. */
  readonly byMaterial: ReadonlyMap<string, Texture>;
  /** The paths that were read. */
  readonly found: readonly string[];
  /** As the files name them. */
  readonly missing: readonly string[];
}

/** No path is longer. */
const LONGEST_LINE = 4096;

/** The rest of each line that begins with these words. */
function statements(text: string, keyword: string): string[] {
  const lines = text.matchAll(new RegExp(`^[ \\t]*${keyword}[ \\t]+(.{0,${LONGEST_LINE}})`, 'gim'));
  return Array.from(lines, ([, rest]) => rest.trim());
}

/** Such as `-s 2 2 1 -clamp on my cloth.png`. */
function parseTextureMap(statement: string): { name: string; transform: number[] } {
  const options = new Map<string, number[]>();
  const OPTION = /^(-[a-z]+)((?:\s+(?:on|off|[-+.\d][-+.\de]*)(?=\s))+)\s+/i;
  let rest = statement;
  for (let match; (match = OPTION.exec(rest)); rest = rest.slice(match[0].length)) {
    options.set(
      match[1],
      match[2].split(/\s+/).flatMap((word) => parseDecimal(word) ?? []),
    );
  }
  const [[scaleU = 1, scaleV = 1], [shiftU = 0, shiftV = 0]] = ['-s', '-o'].map(
    (option) => options.get(option) ?? [],
  );
  return {
    name: rest.replace(/^"(.*)"$/, '$1'),
    transform: [scaleU, 0, shiftU, 0, scaleV, shiftV],
  };
}

function* objTextures(
  text: string,
  fileName: string,
  read: NamedFile,
): Iterable<[string, Texture]> {
  // A name may have spaces, and a line may have several names.
  const names = statements(text, 'mtllib').flatMap((rest) => rest.split(/(?<=\.mtl)\s+/i));
  for (const name of new Set(names)) {
    const library = read(name, fileName);
    if (!library) continue;
    for (const part of decodeText(library.bytes, library.path).split(/^(?=[ \t]*newmtl\s)/im)) {
      const [[material], [map]] = ['newmtl', 'map_Kd'].map((keyword) => statements(part, keyword));
      if (material === undefined || map === undefined) continue;
      const { name, transform } = parseTextureMap(map);
      const image = read(name, library.path);
      if (image) yield [material, { name: image.path, bytes: image.bytes, transform }];
    }
  }
}

function* plyTextures(
  bytes: Uint8Array,
  fileName: string,
  read: NamedFile,
): Iterable<[string, Texture]> {
  const [header] = new TextDecoder().decode(bytes.subarray(0, 2 ** 16)).split('end_header');
  const names = statements(header, 'comment[ \\t]+TextureFile');
  // With several, each face says which is its own, and the reader does not keep that.
  const image = names.length === 1 ? read(names[0], fileName) : undefined;
  if (image) yield ['', { name: image.path, bytes: image.bytes, transform: [1, 0, 0, 0, 1, 0] }];
}

/** What `work` gives, or undefined where the user's files are at fault. */
function unlessRefused<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Only files in or under the mesh's folder are read, so that a stranger's mesh collects no others. */
export function meshTextures(fileName: string, files: (path: string) => Uint8Array): MeshTextures {
  const [found, missing] = [new Map<string, Uint8Array>(), new Set<string>()];
  const read: NamedFile = (name, namedBy) => {
    const own = name.replaceAll('\\', '/').replace(/^\.\//, '');
    const [folder, bare] = [namedBy.replace(/[^\\/]*$/, ''), own.slice(own.lastIndexOf('/') + 1)];
    // A path is often that of another machine, and files that are dropped lose their folders.
    for (const path of [own, bare].filter(isInFolder).map((at) => folder + at)) {
      const isKnownKind = [...TEXTURE_EXTENSIONS, '.bin'].some((end) =>
        path.toLowerCase().endsWith(end),
      );
      const bytes = isKnownKind && (found.get(path) ?? unlessRefused(() => files(path)));
      if (!bytes) continue;
      found.set(path, bytes);
      return { path, bytes };
    }
    missing.add(bare);
    return undefined;
  };
  const entries = (): Iterable<[string, Texture]> => {
    if (isGltf(fileName)) return gltfTextures(files(fileName), fileName, read);
    if (/\.ply$/i.test(fileName)) return plyTextures(files(fileName), fileName, read);
    if (!/\.obj$/i.test(fileName)) return [];
    return objTextures(decodeText(files(fileName), fileName), fileName, read);
  };
  const byMaterial = new Map(unlessRefused(() => [...entries()]));
  return { byMaterial, found: [...found.keys()], missing: [...missing] };
}
