import { InputError } from '../errors/input-error.ts';
import type { ImportedMesh } from '../mesh/imported-mesh.ts';
import { type JoinOptions, joinPanels } from '../mesh/joining/join-panels.ts';
import { MAX_VERTICES } from '../mesh/limits.ts';
import { keepPieces } from '../mesh/pieces.ts';
import { repairMesh } from '../mesh/repair.ts';
import { type Decimator, simplifyMesh } from '../mesh/simplify.ts';
import { vertexCount } from '../mesh/triangle-mesh.ts';
import { GLTF_EXTENSIONS, bufferFiles } from './gltf-files.ts';
import type { FileMesh } from './mesh-builder.ts';
import { readObj } from './obj.ts';
import { readOff } from './off.ts';
import { readPly } from './ply.ts';
import { readStl } from './stl.ts';
import { MAX_FILE_BYTES } from './text.ts';

/** The heavy parts of import, which a page does without. */
export interface MeshCodecs {
  readGltf(bytes: Uint8Array, fileName: string, buffers: Record<string, Uint8Array>): FileMesh;
  readonly decimate: Decimator;
}

export interface ImportOptions extends JoinOptions {
  readonly pieces?: readonly number[];
  /** About how many vertices to keep. */
  readonly simplify?: number;
  /** Reads the files that the mesh file names. */
  readonly files?: (path: string) => Uint8Array;
  readonly codecs?: MeshCodecs;
}

type MeshReader = (bytes: Uint8Array, fileName: string, options: ImportOptions) => FileMesh;

function codecsOf({ codecs }: ImportOptions): MeshCodecs {
  if (!codecs) throw new TypeError('Reading glTF and simplifying need the `codecs` option.');
  return codecs;
}

const readThroughCodecs: MeshReader = (bytes, fileName, options) => {
  const buffers = Array.from(bufferFiles(bytes, fileName), ([uri, path]) => {
    if (options.files) return [uri, options.files(path)] as const;
    throw new InputError(`${fileName}: its data is in another file, ${path}. Save it as one .glb.`);
  });
  return codecsOf(options).readGltf(bytes, fileName, Object.fromEntries(buffers));
};

const READERS: Readonly<Record<string, MeshReader>> = {
  '.obj': readObj,
  '.ply': readPly,
  '.stl': readStl,
  '.off': readOff,
  ...Object.fromEntries(GLTF_EXTENSIONS.map((extension) => [extension, readThroughCodecs])),
};

export const MESH_EXTENSIONS = Object.keys(READERS);

/** A mesh as its file has it, unrepaired. The extension, in any letter case, picks the format. */
export function readMesh(
  bytes: Uint8Array,
  fileName: string,
  options: ImportOptions = {},
): FileMesh {
  const extension = MESH_EXTENSIONS.find((known) => fileName.toLowerCase().endsWith(known));
  if (extension === undefined) {
    throw new InputError(
      `${fileName}: this kind of file is not supported. Use ${MESH_EXTENSIONS.join(', ')}.`,
    );
  }
  if (bytes.length > MAX_FILE_BYTES) {
    throw new InputError(`${fileName}: the file is larger than ${MAX_FILE_BYTES / 2 ** 20} MiB.`);
  }
  return READERS[extension](bytes, fileName, options);
}

/** A mesh read and repaired, in the file's own units and axes. */
export function importMesh(
  bytes: Uint8Array,
  fileName: string,
  options: ImportOptions = {},
): ImportedMesh {
  const file = readMesh(bytes, fileName, options);
  const { triangles: faces, uvs, polygons, materials } = file;
  const source = { vertexCount: vertexCount(file), faces, uvs, polygons, materials };
  let imported: ImportedMesh = { ...repairMesh(file), source };
  if (vertexCount(imported.mesh) === 0)
    throw new InputError(`${fileName}: every face has zero area.`);
  if (options.pieces) imported = keepPieces(imported, options.pieces, fileName);
  if (options.sew && file.lineFault) throw new InputError(file.lineFault);
  imported = joinPanels(imported, file.lines ?? [], options, fileName);
  if (options.simplify)
    imported = simplifyMesh(imported, options.simplify, codecsOf(options).decimate);
  const count = vertexCount(imported.mesh);
  if (count === 0) throw new InputError(`${fileName}: nothing is left of it. Raise "simplify".`);
  if (count > MAX_VERTICES) {
    throw new InputError(
      `${fileName}: ${count} vertices are over the limit of ${MAX_VERTICES}. Simplify the mesh ` +
        'with the option "simplify".',
    );
  }
  return imported;
}
