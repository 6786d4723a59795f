import { InputError } from '../../errors/input-error.ts';

/** Frames on their way to a file, a block at a time, so they are never all in memory. */
export interface FrameSource {
  readonly frameCount: number;
  readonly vertexCount: number;
  /** False where another simulator made the frames, from a material of its own. */
  readonly obeysMaterial?: boolean;
  /** Each is [frame, vertex, 3]. */
  blocks(): Iterable<Float32Array>;
}

export interface Surface {
  /** The rest shape, [vertex, 3]. */
  readonly positions: Float64Array;
  /** How many corners each face has. */
  readonly faceSizes: Uint32Array;
  /** The vertex at each corner, face after face. */
  readonly corners: Uint32Array;
  /** [corner, 2], with V upwards. */
  readonly uvs?: Float32Array | Float64Array;
  /** Metres in one unit of length. */
  readonly scale: number;
  readonly up: 'y' | 'z';
}

export interface ClipGrasp {
  readonly name: string;
  readonly vertices: readonly number[];
}

export interface ClipObstacle {
  /** Its kind, its sizes and its friction, for JSON. */
  readonly description: object;
  /** Its position and then its quaternion, always in metres with Z up. */
  poseAt(frame: number): readonly number[];
}

export interface ClipCameras {
  /** For JSON. */
  readonly descriptions: readonly object[];
  readonly pointCount: number;
  /** The names of those that saw no cloth in any frame. Known once `clouds` has been read. */
  readonly blind: ReadonlySet<string>;
  /** Each frame's [camera, pointCount, 3], always in metres with Z up. Missing points are NaN. */
  clouds(): Iterable<Float32Array>;
}

export interface ClipHolds {
  readonly frame: number;
  readonly vertices: readonly (readonly number[])[];
}

/** A sequence, with all that any format may want to say about it. */
export interface Clip extends FrameSource {
  readonly name: string;
  readonly role: 'train' | 'test';
  readonly frameRate: number;
  readonly surface: Surface;
  readonly grasps: readonly ClipGrasp[];
  /** [frame, grasp, 7], always in metres with Z up. */
  readonly poses: Float64Array;
  readonly material?: object;
  /** [triangle, 3]: the direction of the warp, where the material has one. */
  readonly warp?: Float64Array;
  /** That of the reference. Absent for imported frames. */
  readonly integrator?: 'euler' | 'accurate';
  /** [frame, grasp]: 1 where a grasp is closed. Absent where all always are. */
  readonly closed?: Uint8Array;
  /** From `frame` until the next of these, each grasp holds these vertices. Absent where it is always its own. */
  readonly holds?: readonly ClipHolds[];
  /** A grasp is open in some frame. */
  readonly letsGo?: boolean;
  readonly obstacles?: readonly ClipObstacle[];
  readonly cameras?: ClipCameras;
}

export function* framesOf(source: FrameSource): Iterable<Float32Array> {
  const size = 3 * source.vertexCount;
  for (const block of source.blocks()) {
    for (let at = 0; at < block.length; at += size) yield block.subarray(at, at + size);
  }
}

/** For each frame, [vertex]: the index of the grasp that holds it, or −1. */
export function* holdersOf(clip: Clip): Iterable<Int8Array> {
  const { holds = [{ frame: 0, vertices: clip.grasps.map(({ vertices }) => vertices) }] } = clip;
  for (const [at, { frame: first, vertices }] of holds.entries()) {
    const holders = new Int8Array(clip.vertexCount).fill(-1);
    vertices.forEach((held, grasp) => held.forEach((vertex) => (holders[vertex] = grasp)));
    const end = holds.at(at + 1)?.frame ?? clip.frameCount;
    for (let frame = first; frame < end; frame++) yield holders;
  }
}

/** [frame, obstacle, 7], for so many frames from `first`. */
export function obstaclePoses({ obstacles = [] }: Clip, first: number, length: number): number[] {
  return Array.from({ length }, (_, at) =>
    obstacles.flatMap(({ poseAt }) => poseAt(first + at)),
  ).flat();
}

/** The obstacle's pose in each frame or, if it never moves, just one. They are in these units and axes. */
export function obstacleTrack(
  { frameCount }: Clip,
  { poseAt }: ClipObstacle,
  { scale, up }: Pick<Surface, 'scale' | 'up'>,
): { position: number[]; quaternion: number[] }[] {
  const poses = Array.from({ length: frameCount }, (_, frame) => poseAt(frame));
  const isStill = poses.every((pose) => pose.every((part, at) => part === poses[0][at]));
  const upright = ([x, y, z]: readonly number[]): number[] => (up === 'z' ? [x, y, z] : [x, z, -y]);
  return (isStill ? poses.slice(0, 1) : poses).map((pose) => ({
    position: upright(pose).map((part) => part / scale),
    quaternion: [...upright(pose.slice(3)), pose[6]],
  }));
}

export function positionBytes({ frameCount, vertexCount }: FrameSource): number {
  return 3 * frameCount * vertexCount * Float32Array.BYTES_PER_ELEMENT;
}

export function requireAtMost(gibibytes: number, bytes: number, holder: string): void {
  if (bytes <= gibibytes * 2 ** 30) return;
  throw new InputError(
    `These frames take ${(bytes / 2 ** 30).toFixed(1)} GiB, and ${holder} holds at most ` +
      `${gibibytes} GiB. Use .npy or .pc2, which have no limit.`,
  );
}
