// A sequence whose frames come from a file, and not from the reference simulator.
import { InputError } from '../errors/input-error.ts';
import type { FrameCache } from '../formats/frame-cache.ts';
import { readFrames } from '../formats/frame-readers.ts';
import { describeSampling, resampleFrames } from '../formats/frame-resampling.ts';
import { MAX_COORDINATE } from '../formats/mesh-builder.ts';
import { byAxis, length, positionOf, subtract } from '../linalg/vector3.ts';
import type { ImportedMesh } from '../mesh/imported-mesh.ts';
import { nextCorner } from '../mesh/topology.ts';
import type { TriangleMesh } from '../mesh/triangle-mesh.ts';
import { toWorld } from './axes.ts';
import type { SceneFiles } from './files.ts';
import type { MeshSpec, RecordingSpec, Scene } from './schema.ts';
import type { Warn } from './warnings.ts';

const RATE_SLACK = 0.01;
/** Cloth does not stretch or shrink this much as a whole. */
const MAX_STRETCH = 1.5;

function medianStretch({ positions, triangles }: TriangleMesh, frame: Float64Array): number {
  const sideLength = (points: Float64Array, side: number): number =>
    length(
      subtract(
        positionOf(points, triangles[side]),
        positionOf(points, triangles[nextCorner(side)]),
      ),
    );
  const ratios = Float64Array.from(
    triangles,
    (_, side) => sideLength(frame, side) / sideLength(positions, side),
  );
  return ratios.sort()[ratios.length >> 1];
}

function checkTiming(
  cache: FrameCache,
  { path, first }: RecordingSpec,
  frames: number,
  frameRate: number,
): void {
  if (first + frames > cache.frameCount) {
    const from = first > 0 ? ` from frame ${first}` : '';
    throw new InputError(
      `${path}: it has ${cache.frameCount} frames, but the sequence asks for ${frames}${from}.`,
    );
  }
  if (cache.frameRate && Math.abs(cache.frameRate / frameRate - 1) > RATE_SLACK) {
    throw new InputError(
      `${path}: it has ${Number(cache.frameRate.toPrecision(4))} frames a second, but the ` +
        `scene's "frameRate" is ${frameRate}.`,
    );
  }
}

/** What a recording says of its unit and up axis, or else what its mesh does. */
export function recordingAxes(
  { scale, up }: Pick<RecordingSpec, 'scale' | 'up'>,
  mesh: MeshSpec,
): { scale: number; up: 'y' | 'z' } {
  const usual = mesh.kind === 'file' ? mesh : ({ scale: 1, up: 'z' } as const);
  return { scale: scale ?? usual.scale, up: up ?? usual.up };
}

/** [frame, vertex, 3] on the repaired mesh, in metres with Z up. */
export function loadRecording(
  spec: RecordingSpec,
  frames: number,
  scene: Scene,
  { mesh, sourceVertex, meshVertex }: ImportedMesh,
  files: SceneFiles,
  warn?: Warn,
): Float64Array {
  const { path, first } = spec;
  const samples = readFrames(files(path), path, spec.array);
  if (spec.framesPerSample === undefined && samples.framesPerSample !== undefined) {
    warn?.({
      kind: 'unused-sample-rate',
      message:
        `${path}: ${describeSampling(samples.framesPerSample)}, but each sample is taken as a frame. ` +
        `To follow the file, give its recording "framesPerSample": ${samples.framesPerSample}.`,
    });
  }
  const cache = resampleFrames(samples, spec.framesPerSample, path);
  checkTiming(cache, spec, frames, scene.frameRate);
  const count = sourceVertex.length;
  const isOfSource = cache.vertexCount === meshVertex.length;
  if (!isOfSource && cache.vertexCount !== count) {
    const repaired = count === meshVertex.length ? '' : ` (${count} after repair)`;
    throw new InputError(
      `${path}: its frames have ${cache.vertexCount} vertices, but the mesh has ${meshVertex.length}${repaired}.`,
    );
  }
  const axes = recordingAxes(spec, scene.mesh);
  const positions = new Float64Array(3 * count * frames);
  for (let frame = 0; frame < frames; frame++) {
    for (let vertex = 0; vertex < count; vertex++) {
      const from = isOfSource ? sourceVertex[vertex] : vertex;
      const point = byAxis((axis) => cache.coordinate(first + frame, from, axis));
      if (!(length(point) <= MAX_COORDINATE)) {
        throw new InputError(
          `${path}: frame ${first + frame}, vertex ${from}: (${point.join(', ')}) is not a position.`,
        );
      }
      positions.set(toWorld(point, axes), 3 * (frame * count + vertex));
    }
  }
  const stretch = medianStretch(mesh, positions);
  if (!(stretch < MAX_STRETCH && stretch > 1 / MAX_STRETCH)) {
    throw new InputError(
      `${path}: its edges are ${Number(stretch.toPrecision(3))} times as long as the mesh's. ` +
        'Check "scale", and that both have their vertices in the same order.',
    );
  }
  return positions;
}
