// Animated glTF: a morph target for each frame, and an animation that shows them in turn.
import { type Accessor, Document, WebIO } from '@gltf-transform/core';
import { InputError } from '../../errors/input-error.ts';
import type { Parts } from './bytes.ts';
import { type Clip, framesOf, requireAtMost, type Surface } from './clip.ts';
import { triangleCorners } from './surface.ts';

/** A reader holds a weight for every pair of frames. */
export const MAX_GLB_FRAMES = 5000;
const MAX_GLB_GIBIBYTES = 1;

/** glTF has one UV to a vertex, so a vertex on a seam gets copies, after all the others. */
function splitAtSeams(surface: Surface): { sources: number[]; indices: number[]; uvs: number[] } {
  const sources = Array.from({ length: surface.positions.length / 3 }, (_, vertex) => vertex);
  const uvs = new Array<number>(2 * sources.length).fill(0);
  const used = new Set<number>();
  const known = new Map<string, number>();
  const indices = Array.from(triangleCorners(surface), (corner) => {
    const vertex = surface.corners[corner];
    if (!surface.uvs) return vertex;
    const [u, v] = surface.uvs.subarray(2 * corner, 2 * corner + 2);
    const key = `${vertex} ${u} ${v}`;
    const index = known.get(key) ?? (used.has(vertex) ? sources.push(vertex) - 1 : vertex);
    known.set(key, index);
    used.add(vertex);
    [uvs[2 * index], uvs[2 * index + 1]] = [u, 1 - v];
    return index;
  });
  return { sources, indices, uvs };
}

export async function glbParts(clip: Clip): Promise<Parts> {
  const { surface, frameCount, frameRate } = clip;
  if (frameCount > MAX_GLB_FRAMES) {
    throw new InputError(
      `A GLB file holds at most ${MAX_GLB_FRAMES} frames, and "${clip.name}" has ${frameCount}. ` +
        'Use .usda or .pc2.',
    );
  }
  const { sources, indices, uvs } = splitAtSeams(surface);
  requireAtMost(MAX_GLB_GIBIBYTES, 12 * sources.length * frameCount, 'a GLB file');
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (
    type: 'SCALAR' | 'VEC2' | 'VEC3',
    values: Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>,
  ): Accessor => document.createAccessor().setType(type).setArray(values).setBuffer(buffer);
  const inMetresYUp = (points: ArrayLike<number>): Float32Array<ArrayBuffer> => {
    const turned = new Float32Array(3 * sources.length);
    sources.forEach((from, vertex) => {
      const [x, y, z] = [0, 1, 2].map((axis) => surface.scale * points[3 * from + axis]);
      turned.set(surface.up === 'y' ? [x, y, z] : [x, z, -y], 3 * vertex);
    });
    return turned;
  };

  const rest = inMetresYUp(surface.positions);
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', accessor('VEC3', rest))
    .setIndices(accessor('SCALAR', Uint32Array.from(indices)))
    .setMaterial(document.createMaterial('Cloth').setDoubleSided(true).setMetallicFactor(0));
  if (surface.uvs) primitive.setAttribute('TEXCOORD_0', accessor('VEC2', Float32Array.from(uvs)));
  const weights = new Float32Array(frameCount ** 2);
  let frame = 0;
  for (const points of framesOf(clip)) {
    const offsets = accessor(
      'VEC3',
      inMetresYUp(points).map((value, at) => value - rest[at]),
    );
    const target = document.createPrimitiveTarget(`frame ${frame}`);
    primitive.addTarget(target.setAttribute('POSITION', offsets));
    weights[frame++ * (frameCount + 1)] = 1;
    // Lets a service answer other requests, and a command hear Ctrl+C.
    if (frame % 32 === 0) await new Promise((resolve) => setTimeout(resolve));
  }
  const mesh = document.createMesh(clip.name).addPrimitive(primitive);
  const node = document.createNode(clip.name).setMesh(mesh);
  const times = Float32Array.from({ length: frameCount }, (_, at) => at / frameRate);
  const sampler = document
    .createAnimationSampler()
    .setInput(accessor('SCALAR', times))
    .setOutput(accessor('SCALAR', weights).setSparse(frameCount > 3));
  const channel = document.createAnimationChannel().setTargetNode(node).setTargetPath('weights');
  document.createAnimation(clip.name).addSampler(sampler).addChannel(channel.setSampler(sampler));
  document.getRoot().setDefaultScene(document.createScene().addChild(node));
  return [await new WebIO().writeBinary(document)];
}
