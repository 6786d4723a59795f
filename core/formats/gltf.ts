// Heavy, and slow to start. Only the codec thread imports this.
import {
  type GLTF,
  type JSONDocument,
  Logger,
  type Material,
  type Node,
  Primitive,
  WebIO,
} from '@gltf-transform/core';
import {
  EXTMeshoptCompression,
  KHRDracoMeshCompression,
  KHRMeshQuantization,
} from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { MeshoptDecoder } from 'meshoptimizer';
import { InputError } from '../errors/input-error.ts';
import { MAX_FILE_VERTICES } from '../mesh/limits.ts';
import { byteText, viewOf } from './binary.ts';
import { parseJson } from './json.ts';
import { type FileMesh, MeshBuilder } from './mesh-builder.ts';
import { MAX_FILE_BYTES, quoted } from './text.ts';

const EXTENSIONS = [EXTMeshoptCompression, KHRDracoMeshCompression, KHRMeshQuantization];
const ABOUT_LOOKS = /^(KHR|EXT)_(materials|texture|lights)_/;
const MAX_DECODED_BYTES = 4 * MAX_FILE_BYTES;
const COMPONENTS: Record<string, number> = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4 };
/** By `componentType`, from 5120. */
const COMPONENT_BYTES = [1, 1, 2, 2, 4, 4, 4];

/** The library allocates whatever the counts ask for, and reads past the end of a view. */
function checkCounts({ accessors = [], bufferViews = [] }: GLTF.IGLTF, mesh: MeshBuilder): void {
  let total = 0;
  for (const [
    at,
    { count, type, componentType, bufferView, byteOffset = 0 },
  ] of accessors.entries()) {
    const size = (COMPONENTS[type] ?? 4) * (COMPONENT_BYTES[componentType - 5120] ?? 4);
    const view = bufferViews[bufferView ?? -1];
    const end = byteOffset + (count - 1) * (view?.byteStride ?? size) + size;
    if (!(count >= 0 && count <= MAX_FILE_VERTICES) || end > (view?.byteLength ?? Infinity)) {
      throw mesh.failure(
        `accessor ${at} counts ${count} entries: more than its data, or the limit`,
      );
    }
    total += count * size;
  }
  for (const { byteLength, extensions } of bufferViews) {
    const packed = extensions?.EXT_meshopt_compression as
      { count: number; byteStride: number } | undefined;
    total += Math.abs(packed ? packed.count * packed.byteStride : byteLength);
  }
  if (!(total <= MAX_DECODED_BYTES)) {
    throw mesh.failure(`its arrays claim over ${MAX_DECODED_BYTES / 2 ** 20} MiB`);
  }
}

function trianglesOf(primitive: Primitive, order: ArrayLike<number>): number[][] {
  const mode = primitive.getMode();
  const isList = mode === Primitive.Mode.TRIANGLES;
  return Array.from(
    { length: isList ? Math.floor(order.length / 3) : order.length - 2 },
    (_, at) => {
      if (isList) return [order[3 * at], order[3 * at + 1], order[3 * at + 2]];
      if (mode === Primitive.Mode.TRIANGLE_FAN) return [order[at + 1], order[at + 2], order[0]];
      return [order[at], order[at + 1 + (at % 2)], order[at + 2 - (at % 2)]];
    },
  );
}

function addNode(node: Node, mesh: MeshBuilder, materials: readonly Material[]): void {
  // A skinned mesh is taken in its bind pose, to which glTF applies no node's transform.
  const m = node.getSkin()
    ? [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]
    : node.getWorldMatrix();
  const determinant =
    m[0] * (m[5] * m[10] - m[6] * m[9]) -
    m[1] * (m[4] * m[10] - m[6] * m[8]) +
    m[2] * (m[4] * m[9] - m[5] * m[8]);
  for (const primitive of node.getMesh()?.listPrimitives() ?? []) {
    const points = primitive.getAttribute('POSITION');
    if (!points || primitive.getMode() < Primitive.Mode.TRIANGLES) continue;
    const [first, count] = [mesh.vertexCount, points.getCount()];
    for (let vertex = 0; vertex < count; vertex++) {
      const [x, y, z] = points.getElement(vertex, [0, 0, 0]);
      mesh.addVertex(
        [0, 1, 2].map((row) => m[row] * x + m[4 + row] * y + m[8 + row] * z + m[12 + row]),
      );
    }
    const texture = primitive.getAttribute('TEXCOORD_0');
    const uvOf = (vertex: number): number[] => {
      const [u, v] = texture?.getElement<number[]>(vertex, [0, 0]) ?? [0, 0];
      return [u, 1 - v];
    };
    const material = primitive.getMaterial();
    const materialName = material ? String(materials.indexOf(material)) : '';
    const order = primitive.getIndices()?.getArray() ?? [...Array(count).keys()];
    for (const corners of trianglesOf(primitive, order)) {
      if (determinant < 0) corners.reverse();
      mesh.addFace(
        corners.map((vertex) => first + vertex),
        texture ? corners.flatMap(uvOf) : undefined,
        materialName,
      );
    }
  }
}

/** The triangles of a glTF or GLB file's scene, in world space. `buffers` are by URI. */
export async function readGltf(
  bytes: Uint8Array,
  fileName: string,
  buffers: Record<string, Uint8Array>,
): Promise<FileMesh> {
  const mesh = new MeshBuilder(fileName);
  const io = new WebIO()
    .setLogger(new Logger(Logger.Verbosity.SILENT))
    .registerExtensions(EXTENSIONS);
  try {
    const isBinary = byteText(bytes, 0, 4) === 'glTF';
    if (isBinary && viewOf(bytes).getUint32(8, true) > bytes.length)
      throw mesh.failure('the file is cut short');
    const file = isBinary
      ? await io.binaryToJSON(new Uint8Array(bytes))
      : ({ json: parseJson(bytes, fileName), resources: buffers } as JSONDocument);
    const { json } = file;
    checkCounts(json, mesh);
    // Textures need not be at hand to read a shape.
    Object.assign(json, { images: [], textures: [], materials: json.materials?.map(() => ({})) });
    json.extensionsRequired = json.extensionsRequired?.filter((name) => !ABOUT_LOOKS.test(name));
    await MeshoptDecoder.ready;
    io.registerDependencies({ 'meshopt.decoder': MeshoptDecoder });
    if (json.extensionsUsed?.includes(KHRDracoMeshCompression.EXTENSION_NAME)) {
      io.registerDependencies({ 'draco3d.decoder': await draco.createDecoderModule() });
    }
    const root = (await io.readJSON(file)).getRoot();
    const scene = root.getDefaultScene() ?? root.listScenes().at(0);
    const materials = root.listMaterials();
    const add = (node: Node): void => addNode(node, mesh, materials);
    if (scene) scene.traverse(add);
    else root.listNodes().forEach(add);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw mesh.failure(`this glTF file cannot be read (${quoted((error as Error).message ?? '')})`);
  }
  return mesh.finish();
}
