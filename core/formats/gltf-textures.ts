// A glTF file's base colour images, found from its JSON alone, without the decoders of its meshes.
import { z } from 'zod';
import { byteText, viewOf } from './binary.ts';
import { decodedUri } from './gltf-files.ts';
import { parseJson } from './json.ts';
import type { NamedFile, Texture } from './texture.ts';

const index = z.number().int().min(0);
const pair = z.tuple([z.number(), z.number()]);
const list = <Item extends z.ZodType>(item: Item): z.ZodDefault<z.ZodArray<Item>> =>
  z.array(item).default([]);

const transformSchema = z.object({
  offset: pair.default([0, 0]),
  scale: pair.default([1, 1]),
  rotation: z.number().default(0),
});
const useSchema = z.object({
  index,
  texCoord: index.default(0),
  extensions: z.object({ KHR_texture_transform: transformSchema.optional() }).optional(),
});
const sourceSchema = z.object({ source: index.optional() });
const gltfSchema = z.object({
  materials: list(
    z.object({
      pbrMetallicRoughness: z.object({ baseColorTexture: useSchema.optional() }).optional(),
    }),
  ),
  textures: list(
    sourceSchema.extend({
      extensions: z.object({ EXT_texture_webp: sourceSchema.optional() }).optional(),
    }),
  ),
  images: list(z.object({ uri: z.string().optional(), bufferView: index.optional() })),
  bufferViews: list(z.object({ buffer: index, byteOffset: index.default(0), byteLength: index })),
  buffers: list(z.object({ uri: z.string().optional() })),
});

/** A GLB is a header of 12 bytes and then chunks, each after its length and type. */
function partsOf(bytes: Uint8Array): { json: Uint8Array; binary?: Uint8Array } {
  if (bytes.length < 20 || byteText(bytes, 0, 4) !== 'glTF') return { json: bytes };
  const end = 20 + viewOf(bytes).getUint32(12, true);
  return { json: bytes.subarray(20, end), binary: bytes.subarray(end + 8) };
}

function fromDataUri(uri: string): Uint8Array | undefined {
  try {
    return Uint8Array.from(atob(uri.slice(uri.indexOf(',') + 1)), (letter) => letter.charCodeAt(0));
  } catch {
    return undefined;
  }
}

/** KHR_texture_transform counts v downwards, so it is flipped on the way in and on the way out. */
function transformOf({ offset, scale, rotation }: z.output<typeof transformSchema>): number[] {
  const [cosine, sine] = [Math.cos(rotation), Math.sin(rotation)];
  return [
    ...[scale[0] * cosine, -scale[1] * sine, offset[0] + scale[1] * sine],
    ...[scale[0] * sine, scale[1] * cosine, 1 - offset[1] - scale[1] * cosine],
  ];
}

/** By the index of each material. */
export function* gltfTextures(
  bytes: Uint8Array,
  fileName: string,
  read: NamedFile,
): Iterable<[string, Texture]> {
  const { json, binary } = partsOf(bytes);
  const gltf = gltfSchema.safeParse(parseJson(json, fileName)).data;
  if (!gltf) return;
  const loaded = new Map<string, Uint8Array | undefined>();
  const load = (uri: string): Uint8Array | undefined => {
    if (!loaded.has(uri)) {
      const isData = uri.startsWith('data:');
      loaded.set(uri, isData ? fromDataUri(uri) : read(decodedUri(uri) ?? uri, fileName)?.bytes);
    }
    return loaded.get(uri);
  };
  const imageBytes = ({
    uri,
    bufferView,
  }: (typeof gltf.images)[number]): Uint8Array | undefined => {
    if (uri !== undefined) return load(uri);
    const view = gltf.bufferViews.at(bufferView ?? Infinity);
    const bufferUri = view && gltf.buffers.at(view.buffer)?.uri;
    const buffer = bufferUri === undefined ? binary : load(bufferUri);
    return view && buffer?.subarray(view.byteOffset, view.byteOffset + view.byteLength);
  };

  for (const [material, { pbrMetallicRoughness }] of gltf.materials.entries()) {
    const use = pbrMetallicRoughness?.baseColorTexture;
    // The reader keeps only the first set of UVs.
    const texture = use?.texCoord === 0 ? gltf.textures.at(use.index) : undefined;
    const source = texture?.extensions?.EXT_texture_webp?.source ?? texture?.source ?? Infinity;
    const image = gltf.images.at(source);
    const pixels = image && imageBytes(image);
    if (!pixels) continue;
    const transform = transformOf(
      use?.extensions?.KHR_texture_transform ?? transformSchema.parse({}),
    );
    yield [String(material), { name: `${fileName}, image ${source}`, bytes: pixels, transform }];
  }
}
