import { npyHeader } from '../npy.ts';
import { bytesOf, type Parts } from './bytes.ts';
import {
  type Clip,
  type ClipCameras,
  type FrameSource,
  holdersOf,
  obstaclePoses,
  positionBytes,
  requireAtMost,
} from './clip.ts';
import { trianglesOf, triangleCorners } from './surface.ts';
import { MAX_ZIP_GIBIBYTES, zipParts } from './zip.ts';

export function* npyParts(source: FrameSource): Iterable<Uint8Array> {
  yield npyHeader([source.frameCount, source.vertexCount, 3]);
  for (const block of source.blocks()) yield bytesOf(block);
}

function numbers(
  values: Float32Array | Float64Array | Int32Array,
  shape: readonly number[] = [values.length],
): Parts {
  const type = `<${values instanceof Int32Array ? 'i' : 'f'}${values.BYTES_PER_ELEMENT}`;
  return [npyHeader(shape, type), bytesOf(values)];
}

/** Fixed-width UTF-32, which NumPy reads without pickle. */
function strings(texts: readonly string[], shape: readonly number[] = [texts.length]): Parts {
  const points = texts.map((text) => Array.from(text, (letter) => letter.codePointAt(0) ?? 0));
  const width = Math.max(1, ...points.map(({ length }) => length));
  const values = new Uint32Array(texts.length * width);
  points.forEach((text, at) => values.set(text, at * width));
  return [npyHeader(shape, `<U${width}`), bytesOf(values)];
}

function* holderParts(clip: Clip): Iterable<Uint8Array> {
  yield npyHeader([clip.frameCount, clip.vertexCount], '|i1');
  for (const holders of holdersOf(clip)) yield new Uint8Array(holders.buffer);
}

function* cloudParts({ frameCount }: Clip, cameras: ClipCameras): Iterable<Uint8Array> {
  yield npyHeader([frameCount, cameras.descriptions.length, cameras.pointCount, 3]);
  for (const clouds of cameras.clouds()) yield bytesOf(clouds);
}

export function npzParts(clip: Clip): Parts {
  const { cameras } = clip;
  const cloudBytes = cameras ? 12 * cameras.descriptions.length * cameras.pointCount : 0;
  requireAtMost(
    MAX_ZIP_GIBIBYTES,
    positionBytes(clip) + clip.frameCount * (clip.vertexCount + cloudBytes),
    'an .npz file',
  );
  const { surface, grasps, frameCount, frameRate, vertexCount } = clip;
  const faces = trianglesOf(surface);
  const arrays: Record<string, Parts> = {
    positions: npyParts(clip),
    faces: numbers(faces, [faces.length / 3, 3]),
    rest_positions: numbers(Float32Array.from(surface.positions), [vertexCount, 3]),
    times: numbers(Float64Array.from({ length: frameCount }, (_, frame) => frame / frameRate)),
    frame_rate: numbers(Float64Array.of(frameRate), []),
    grasp_names: strings(grasps.map(({ name }) => name)),
    grasp_poses: numbers(clip.poses, [frameCount, grasps.length, 7]),
    grasp_vertices: numbers(Int32Array.from(grasps.flatMap(({ vertices }) => vertices))),
    grasp_indices: numbers(
      Int32Array.from(grasps.flatMap(({ vertices }, at) => vertices.map(() => at))),
    ),
    grasp_closed: [
      npyHeader([frameCount, grasps.length], '|b1'),
      clip.closed ?? new Uint8Array(frameCount * grasps.length).fill(1),
    ],
    held_by: holderParts(clip),
    material: strings([JSON.stringify(clip.material ?? null)], []),
    integrator: strings([clip.integrator ?? 'unknown'], []),
    name: strings([clip.name], []),
    role: strings([clip.role], []),
    scale: numbers(Float64Array.of(surface.scale), []),
    up: strings([surface.up], []),
  };
  if (clip.warp) arrays.face_warp = numbers(Float32Array.from(clip.warp), [faces.length / 3, 3]);
  if (clip.obstacles?.length) {
    const { obstacles } = clip;
    arrays.obstacles = strings(obstacles.map(({ description }) => JSON.stringify(description)));
    arrays.obstacle_poses = numbers(Float64Array.from(obstaclePoses(clip, 0, frameCount)), [
      frameCount,
      obstacles.length,
      7,
    ]);
  }
  if (cameras) {
    arrays.cameras = strings(cameras.descriptions.map((camera) => JSON.stringify(camera)));
    arrays.point_clouds = cloudParts(clip, cameras);
  }
  const { uvs } = surface;
  if (uvs) {
    const pairs = Array.from(triangleCorners(surface), (at) => [uvs[2 * at], uvs[2 * at + 1]]);
    arrays.face_uvs = numbers(Float32Array.from(pairs.flat()), [faces.length / 3, 3, 2]);
  }
  return zipParts(Object.entries(arrays).map(([key, parts]) => ({ name: `${key}.npy`, parts })));
}
