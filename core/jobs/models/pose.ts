import path from 'node:path';
import { InputError } from '../../errors/input-error.ts';
import { surfaceOf } from '../../export/file-mesh.ts';
import type { Clip } from '../../formats/writers/clip.ts';
import { objFiles } from '../../formats/writers/numbered-obj.ts';
import { npyParts } from '../../formats/writers/numpy.ts';
import type { Vector3 } from '../../linalg/vector3.ts';
import type { Project } from '../../project/project.ts';
import { LearnedCloth, type Pose } from '../../runtime/index.ts';
import { writeFiles } from '../exporting/write-files.ts';
import { clothVertex } from './cloth-vertex.ts';
import { playableModel } from './playable-model.ts';

export interface Hold {
  /** Counted as a scene's grasps count: in the mesh file. */
  readonly vertex: number;
  /** Metres. At rest, unless given. */
  readonly target?: Vector3;
}

export interface PoseRequest {
  readonly model: string;
  readonly holds: readonly Hold[];
  readonly gravity?: boolean;
  readonly iterations?: number;
}

/** The still shape of least energy that a model can make with some vertices held. */
export function pose(
  project: Project,
  { model, holds, gravity, iterations }: PoseRequest,
): Pose & { readonly milliseconds: number } {
  const resolved = project.resolved();
  playableModel(project, resolved, model);
  const { mesh } = resolved.imported;
  const vertices = holds.map(({ vertex }) => clothVertex(resolved.imported, vertex));
  const twice = holds.find((_, at) => vertices.indexOf(vertices[at]) < at);
  if (twice) throw new InputError(`Vertex ${twice.vertex} is already held.`);
  const targets = vertices.flatMap(
    (vertex, at) => holds[at].target ?? [...mesh.positions.subarray(3 * vertex, 3 * vertex + 3)],
  );
  const cloth = LearnedCloth.load(project.runs.modelBytes(model));
  const solver = cloth.inverseKinematics(vertices, { gravity });
  const started = performance.now();
  return { ...solver.solve(targets, { iterations }), milliseconds: performance.now() - started };
}

/** As a mesh, or as one frame of a sequence. */
export async function exportPose(
  project: Project,
  { positions }: Pose,
  out: string,
): Promise<void> {
  const { dir, base, name, ext } = path.parse(out);
  if (!/^\.(obj|npy)$/i.test(ext))
    throw new InputError(`${out}: a pose is written as .obj or .npy.`);
  const { mesh, frameRate } = project.resolved().cloth;
  const clip: Clip = {
    name,
    role: 'test',
    frameRate,
    frameCount: 1,
    vertexCount: positions.length / 3,
    surface: surfaceOf(mesh, { scale: 1, up: 'z' }),
    grasps: [],
    poses: new Float64Array(),
    blocks: () => [new Float32Array(positions)],
  };
  const parts = ext.toLowerCase() === '.npy' ? npyParts(clip) : [...objFiles(clip, name)][0].parts;
  await writeFiles(project, dir, [{ name: base, parts }]);
}
