// A project's sequences, as the writers of formats take them.
import { InputError } from '../../errors/input-error.ts';
import { onFileMesh, surfaceOf } from '../../export/file-mesh.ts';
import { clipCameras } from '../../export/point-clouds.ts';
import { readMesh } from '../../formats/mesh-readers.ts';
import type { Clip, ClipObstacle, FrameSource, Surface } from '../../formats/writers/clip.ts';
import { MESH_CODECS } from '../../project/mesh-codecs.ts';
import type { Project } from '../../project/project.ts';
import { holdsOf } from '../../scene/grasps/holds.ts';
import { type Obstacle, obstaclePose } from '../../scene/obstacles/obstacle.ts';

export interface ClipOptions {
  /** Use the mesh file's own vertices, faces, UVs, units and axes. */
  readonly originalMesh?: boolean;
}

/** A generated mesh has no file, and so is its own original. */
function fileSurface(project: Project): Surface | undefined {
  const spec = project.resolved().scene.mesh;
  if (spec.kind !== 'file') return undefined;
  if (!project.resolved().imported.source) {
    throw new InputError(
      `${spec.path}: the cloth is a simplified copy of this mesh, so its frames do not fit the ` +
        'original. Export the simplified mesh.',
    );
  }
  const files = (file: string): Uint8Array => project.files.read(file);
  return surfaceOf(readMesh(files(spec.path), spec.path, { files, codecs: MESH_CODECS }), spec);
}

function clipObstacle(obstacle: Obstacle): ClipObstacle {
  const { shape, friction } = obstacle;
  return {
    description: { ...(shape.kind === 'mesh' ? { kind: 'mesh' } : shape), friction },
    poseAt: (frame) => obstaclePose(obstacle, frame),
  };
}

export function allSequences(project: Project): string[] {
  const names = project.resolved().sequences.map(({ name }) => name);
  if (names.length > 0) return names;
  throw new InputError(`${project.path}: there is no sequence to export.`);
}

/** `sources` has the frames of each sequence, by its name. */
export function clipsOf(
  project: Project,
  sources: ReadonlyMap<string, FrameSource>,
  { originalMesh }: ClipOptions = {},
): Clip[] {
  const resolved = project.resolved();
  const { mesh, grasps, frameRate, warp, integrator } = resolved.cloth;
  const surface = surfaceOf(mesh, { scale: 1, up: 'z' });
  const original = originalMesh ? fileSurface(project) : undefined;
  return Array.from(sources, ([name, source]) => {
    const sequence = resolved.sequence(name);
    const { role, track, recording, inputHash } = sequence;
    // A clip that is only planned has no frames, and its grippers then take nothing.
    const shapeAt = (frame: number): Float64Array => project.frames.read(inputHash, frame, 1);
    const material = source.obeysMaterial === false ? undefined : resolved.cloth.material;
    const cloth = resolved.clothOf(sequence);
    const { cameras = [] } = resolved.scene;
    const stream = parseInt(inputHash.slice(0, 7), 16);
    const clip: Clip = {
      ...source,
      name,
      role,
      frameRate,
      surface,
      grasps,
      material,
      warp: material && warp,
      integrator: recording ? undefined : (integrator ?? 'euler'),
      poses: track.poses,
      closed: track.closed,
      holds: holdsOf(resolved.cloth, sequence, shapeAt),
      letsGo: track.closed !== undefined,
      obstacles: cloth.obstacles.map(clipObstacle),
      cameras: cameras.length > 0 ? clipCameras(cameras, source, cloth, stream) : undefined,
    };
    return original ? onFileMesh(clip, original, resolved.imported.meshVertex) : clip;
  });
}

/** The clips as they would be exported, but with no frames. Undefined means every valid sequence. */
export function plannedClips(
  project: Project,
  sequence: string | undefined,
  { originalMesh }: ClipOptions,
): Clip[] {
  const { sequences, cloth, imported } = project.resolved();
  const vertexCount = cloth.mesh.positions.length / 3;
  const sources = sequences
    .filter(({ name, track }) => track && name === (sequence ?? name))
    .map(
      ({ name, frames }) => [name, { frameCount: frames, vertexCount, blocks: () => [] }] as const,
    );
  // The export itself explains why a simplified mesh has no original.
  return clipsOf(project, new Map(sources), { originalMesh: originalMesh && !!imported.source });
}
