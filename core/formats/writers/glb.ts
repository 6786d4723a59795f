// Animated glTF: a morph target for each frame, and an animation that shows them in turn. A long
// clip is cut into segments, each a mesh of its own that has a scale of zero outside its frames.
import {
  type Accessor,
  type AnimationSampler,
  Document,
  type Node,
  type Primitive,
  type PrimitiveTarget,
  type vec3,
  type vec4,
  WebIO,
} from '@gltf-transform/core';
import { InputError } from '../../errors/input-error.ts';
import type { Parts } from './bytes.ts';
import { type Clip, type ClipObstacle, framesOf, obstacleTrack, requireAtMost } from './clip.ts';
import { GlbGeometry, type VertexAttributes } from './glb-geometry.ts';

/** A reader loads every frame before it shows one. */
export const MAX_GLB_FRAMES = 5000;
const MAX_GLB_GIBIBYTES = 1;
/**
 * three.js gives each morph target a layer of a texture and a uniform vector. Graphics cards
 * commonly have 2,048 layers and as few as 1,024 vectors, some of which the material needs.
 */
export const MAX_MORPH_TARGETS = 960;

/** Both ends are included, so neighbours share the frame at which one replaces the other. */
interface Segment {
  readonly first: number;
  readonly last: number;
}

function segmentsOf(frameCount: number): Segment[] {
  const steps = frameCount - 1;
  const length = Math.max(1, Math.ceil(steps / (MAX_MORPH_TARGETS - 1)));
  const boundary = (at: number): number => Math.round((at * steps) / length);
  return Array.from({ length }, (_, at) => ({ first: boundary(at), last: boundary(at + 1) }));
}

function attributeBytes({ frameCount }: Clip, { sources }: GlbGeometry): number {
  return 12 * sources.length * frameCount;
}

function hasRoomForNormals(clip: Clip, geometry: GlbGeometry): boolean {
  return 2 * attributeBytes(clip, geometry) <= MAX_GLB_GIBIBYTES * 2 ** 30;
}

export function glbWarnings(clips: readonly Clip[]): string[] {
  const geometry = new GlbGeometry(clips[0].surface);
  const large = clips.filter((clip) => !hasRoomForNormals(clip, geometry));
  return large.map(
    ({ name }) =>
      `The GLB file of "${name}" has no normals, because they would take it over ` +
      `${MAX_GLB_GIBIBYTES} GiB. Viewers will shade each triangle flat.`,
  );
}

class AnimatedDocument {
  readonly document: Document = new Document();
  private readonly buffer = this.document.createBuffer();
  private readonly scene = this.document.createScene();
  private readonly animation = this.document.createAnimation();
  private readonly clip: Clip;
  private readonly geometry: GlbGeometry;
  private readonly rest: VertexAttributes;
  /** Every segment has a copy, which shares its accessors. */
  private readonly restPrimitive: Primitive;

  constructor(clip: Clip, geometry: GlbGeometry) {
    const { document } = this;
    this.clip = clip;
    this.geometry = geometry;
    this.rest = geometry.attributes(clip.surface.positions, hasRoomForNormals(clip, geometry));
    this.restPrimitive = document
      .createPrimitive()
      .setIndices(this.accessor('SCALAR', geometry.indices))
      .setMaterial(document.createMaterial('Cloth').setDoubleSided(true).setMetallicFactor(0));
    for (const [name, values] of Object.entries(this.rest)) {
      this.restPrimitive.setAttribute(name, this.accessor('VEC3', values));
    }
    if (geometry.uvs) {
      this.restPrimitive.setAttribute('TEXCOORD_0', this.accessor('VEC2', geometry.uvs));
    }
    this.animation.setName(clip.name);
    document.getRoot().setDefaultScene(this.scene);
  }

  createTarget(frame: number, points: Float32Array): PrimitiveTarget {
    const target = this.document.createPrimitiveTarget(`frame ${frame}`);
    const moved = this.geometry.attributes(points, this.rest.NORMAL !== undefined);
    for (const name of ['POSITION', 'NORMAL'] as const) {
      const [values, rest] = [moved[name], this.rest[name]];
      if (!values || !rest) continue;
      for (let at = 0; at < values.length; at++) values[at] -= rest[at];
      target.setAttribute(name, this.accessor('VEC3', values));
    }
    return target;
  }

  addSegment({ first, last }: Segment, targets: readonly PrimitiveTarget[]): void {
    const isWhole = targets.length === this.clip.frameCount;
    const name = isWhole ? this.clip.name : `${this.clip.name} ${first}-${last}`;
    const primitive = this.restPrimitive.clone();
    for (const target of targets) primitive.addTarget(target);
    const mesh = this.document.createMesh(name).addPrimitive(primitive);
    const node = this.document.createNode(name).setMesh(mesh);
    this.scene.addChild(node);

    const count = targets.length;
    const weights = new Float32Array(count ** 2);
    for (let at = 0; at < count; at++) weights[at * (count + 1)] = 1;
    const frames = targets.map((_, at) => first + at);
    this.animate(node, 'weights', frames, this.accessor('SCALAR', weights).setSparse(count > 3));
    if (isWhole) return;

    const scales = new Map([[0, 0]]).set(first, 1);
    if (last < this.clip.frameCount - 1) scales.set(last, 0);
    const vectors = Float32Array.from([...scales.values()].flatMap((one) => [one, one, one]));
    const output = this.accessor('VEC3', vectors);
    this.animate(node, 'scale', [...scales.keys()], output).setInterpolation('STEP');
    if (first > 0) node.setScale([0, 0, 0]);
  }

  /** A node with no mesh, so that the cloth stays all that is drawn. */
  addObstacle(obstacle: ClipObstacle, index: number): void {
    const track = obstacleTrack(this.clip, obstacle, { scale: 1, up: 'y' });
    const node = this.document
      .createNode(`Obstacle_${index}`)
      .setExtras({ obstacle: obstacle.description })
      .setTranslation(track[0].position as vec3)
      .setRotation(track[0].quaternion as vec4);
    this.scene.addChild(node);
    if (track.length === 1) return;
    const frames = [...track.keys()];
    const places = Float32Array.from(track.flatMap(({ position }) => position));
    const turns = Float32Array.from(track.flatMap(({ quaternion }) => quaternion));
    this.animate(node, 'translation', frames, this.accessor('VEC3', places));
    this.animate(node, 'rotation', frames, this.accessor('VEC4', turns));
  }

  private animate(
    node: Node,
    path: 'weights' | 'scale' | 'translation' | 'rotation',
    frames: readonly number[],
    output: Accessor,
  ): AnimationSampler {
    const times = Float32Array.from(frames, (frame) => frame / this.clip.frameRate);
    const sampler = this.document
      .createAnimationSampler()
      .setInput(this.accessor('SCALAR', times))
      .setOutput(output);
    const channel = this.document.createAnimationChannel().setTargetNode(node).setTargetPath(path);
    this.animation.addSampler(sampler).addChannel(channel.setSampler(sampler));
    return sampler;
  }

  private accessor(
    type: 'SCALAR' | 'VEC2' | 'VEC3' | 'VEC4',
    values: Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>,
  ): Accessor {
    return this.document.createAccessor().setType(type).setArray(values).setBuffer(this.buffer);
  }
}

export async function glbParts(clip: Clip): Promise<Parts> {
  const { frameCount } = clip;
  if (frameCount > MAX_GLB_FRAMES) {
    throw new InputError(
      `A GLB file holds at most ${MAX_GLB_FRAMES} frames, and "${clip.name}" has ${frameCount}. ` +
        'Use .usda or .pc2.',
    );
  }
  const geometry = new GlbGeometry(clip.surface);
  requireAtMost(MAX_GLB_GIBIBYTES, attributeBytes(clip, geometry), 'a GLB file');
  const animated = new AnimatedDocument(clip, geometry);
  const targets: PrimitiveTarget[] = [];
  for (const points of framesOf(clip)) {
    targets.push(animated.createTarget(targets.length, points));
    // Lets a service answer other requests, and a command hear Ctrl+C.
    if (targets.length % 32 === 0) await new Promise((resolve) => setTimeout(resolve));
  }
  for (const segment of segmentsOf(frameCount)) {
    animated.addSegment(segment, targets.slice(segment.first, segment.last + 1));
  }
  clip.obstacles?.forEach((obstacle, index) => animated.addObstacle(obstacle, index));
  return [await new WebIO().writeBinary(animated.document)];
}
