// The layout of the cloth datasets of MeshGraphNets (Pfaff et al.), such as flag_simple.
import { type NamedFile, utf8 } from './bytes.ts';
import { type Clip, framesOf, holdersOf, obstaclePoses, requireAtMost } from './clip.ts';
import { meshSpace } from './mesh-space.ts';
import { trianglesOf } from './surface.ts';
import { exampleRecord } from './tfrecord.ts';

export const META_FILE = 'meta.json';
const HANDLE_NODE = 3;
const MAX_RECORD_GIBIBYTES = 0.5;

/** The format has one length for every trajectory. */
export function trajectoryLength(clips: readonly Clip[]): number {
  return Math.min(...clips.map(({ frameCount }) => frameCount));
}

/** By role. run_model.py evaluates on a `valid` split by default, so the tests serve as that too. */
export function splitsOf(clips: readonly Clip[]): Map<string, Clip[]> {
  const splits = Map.groupBy(clips, ({ role }): string => role);
  const tests = splits.get('test');
  return tests ? splits.set('valid', tests) : splits;
}

/** Runs of `length` frames that cover a clip. The last overlaps its neighbour if it must. */
function* trajectories(clip: Clip, length: number): Iterable<Float32Array> {
  const size = 3 * clip.vertexCount;
  const run = new Float32Array(length * size);
  let frame = 0;
  for (const positions of framesOf(clip)) {
    const left = clip.frameCount - frame;
    if (frame % length === 0 && left < length) run.copyWithin(0, left * size);
    const isLastRun = frame >= clip.frameCount - (clip.frameCount % length);
    run.set(positions, (isLastRun ? length - left : frame % length) * size);
    if (++frame % length === 0 || left === 1) yield run;
  }
}

/** [frame, vertex], for so many frames from `first`. */
function nodeTypes(holders: readonly Int8Array[], first: number, length: number): Int32Array {
  const [{ length: vertexCount }] = holders;
  return Int32Array.from({ length: length * vertexCount }, (_, at) =>
    holders[first + Math.floor(at / vertexCount)][at % vertexCount] < 0 ? 0 : HANDLE_NODE,
  );
}

/** A TFRecord file for each entry of `splits`, then their meta.json. The clips share a cloth. */
export function meshGraphNetsFiles(splits: ReadonlyMap<string, readonly Clip[]>): NamedFile[] {
  const clips = [...splits.values()].flat();
  const [{ surface, grasps, vertexCount, frameRate, material, obstacles = [] }] = clips;
  const length = trajectoryLength(clips);
  requireAtMost(MAX_RECORD_GIBIBYTES, 12 * length * vertexCount, 'one TFRecord trajectory');
  const ownVertices = grasps.map(({ vertices }) => vertices).join(';');
  const fixed = {
    cells: trianglesOf(surface),
    mesh_pos: meshSpace(surface),
    node_type: new Int32Array(vertexCount),
  };
  for (const vertex of grasps.flatMap(({ vertices }) => vertices))
    fixed.node_type[vertex] = HANDLE_NODE;
  const holdsChange = clips.some(
    ({ letsGo, holds }) => letsGo || (holds && holds[0].vertices.join(';') !== ownVertices),
  );
  const features = {
    cells: { type: 'static', shape: [1, fixed.cells.length / 3, 3], dtype: 'int32' },
    mesh_pos: {
      type: 'static',
      shape: [1, vertexCount, fixed.mesh_pos.length / vertexCount],
      dtype: 'float32',
    },
    node_type: {
      type: holdsChange ? 'dynamic' : 'static',
      shape: [holdsChange ? length : 1, vertexCount, 1],
      dtype: 'int32',
    },
    world_pos: { type: 'dynamic', shape: [length, vertexCount, 3], dtype: 'float32' },
    ...(obstacles.length > 0 && {
      obstacle_poses: { type: 'dynamic', shape: [length, obstacles.length, 7], dtype: 'float32' },
    }),
  };
  const meta = {
    simulator: 'selvage',
    // Other datasets keep the bytes of their meta.json, so that records can still be added to them.
    ...(clips.every(({ integrator }) => integrator === 'accurate') && {
      integrator: 'accurate',
      material,
    }),
    ...(obstacles.length > 0 && { obstacles: obstacles.map(({ description }) => description) }),
    dt: 1 / frameRate,
    collision_radius: null,
    features,
    field_names: Object.keys(features),
    trajectory_length: length,
  };
  function* records(split: readonly Clip[]): Iterable<Uint8Array> {
    for (const clip of split) {
      const holders = [...holdersOf(clip)];
      let index = 0;
      for (const run of trajectories(clip, length)) {
        const first = Math.min(length * index++, clip.frameCount - length);
        yield* exampleRecord({
          ...fixed,
          node_type: holdsChange ? nodeTypes(holders, first, length) : fixed.node_type,
          world_pos: run,
          ...(obstacles.length > 0 && {
            obstacle_poses: Float32Array.from(obstaclePoses(clip, first, length)),
          }),
        });
      }
    }
  }
  return [
    ...Array.from(splits, ([stem, split]) => ({ name: `${stem}.tfrecord`, parts: records(split) })),
    { name: META_FILE, parts: [utf8(`${JSON.stringify(meta, undefined, 2)}\n`)] },
  ];
}
