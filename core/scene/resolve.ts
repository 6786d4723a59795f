// From a scene as it is written to the cloth that the physics takes.
import { bufferFiles } from '../formats/gltf-files.ts';
import { type MeshCodecs, importMesh } from '../formats/mesh-readers.ts';
import { meshTextures } from '../formats/mesh-textures.ts';
import type { Vector3 } from '../linalg/vector3.ts';
import { warpDirections } from '../materials/grain.ts';
import { hasThreads } from '../materials/specs.ts';
import { createBall } from '../mesh/ball.ts';
import { type ImportedMesh, withoutUnusedVertices } from '../mesh/imported-mesh.ts';
import { cutSheet } from '../mesh/sheet.ts';
import { createTshirt } from '../mesh/tshirt.ts';
import { toWorld } from './axes.ts';
import { clothSettings } from './cloth-settings.ts';
import type { Cloth } from './cloth.ts';
import type { SceneFiles } from './files.ts';
import { resolveGrasps } from './grasps/resolve.ts';
import { resolveObstacle } from './obstacles/resolve.ts';
import { tablePoses } from './obstacles/table.ts';
import { mapPoints, placed, type Placement, unplaced } from './placement.ts';
import type { MeshSpec, Scene } from './schema.ts';
import type { SceneWarning, Warn } from './warnings.ts';

/** The path of every file that a scene names, once each. With `files`, also those its mesh names. */
export function namedFiles({ mesh, obstacles, sequences }: Scene, files?: SceneFiles): string[] {
  const parts = [mesh, ...obstacles, ...sequences.map(({ motion }) => motion)];
  const paths = parts.flatMap((part) => ('path' in part ? [part.path] : []));
  const recordings = sequences.flatMap(({ recording }) => recording?.path ?? []);
  const observed = sequences.flatMap(({ observations }) => observations?.path ?? []);
  const tables = [
    ...obstacles,
    ...sequences.flatMap(({ obstacleMotions }) => obstacleMotions ?? []),
  ].flatMap(({ motion }) => motion?.path ?? []);
  const meshPaths = [mesh, ...obstacles].flatMap((part) => ('path' in part ? [part.path] : []));
  const buffers = files
    ? meshPaths.flatMap((path) => [...bufferFiles(files(path), path).values()])
    : [];
  const looks = files && mesh.kind === 'file' ? meshTextures(mesh.path, files).found : [];
  return [...new Set([...paths, ...recordings, ...observed, ...tables, ...buffers, ...looks])];
}

/** Spares an obstacle's mesh the search for seams. */
const UNJOINED = { dropBackFaces: false, sew: false, weld: 0 };

const SCRAP_UVS: SceneWarning = {
  kind: 'scrap-uvs',
  message:
    "The threads follow the mesh's UVs, which are cut into many scraps, so their direction may jump from one triangle to the next. " +
    'Give the material a grain: a direction, or "uv" if they are meant.',
};

function mapMesh(imported: ImportedMesh, map: (point: Vector3) => Vector3): ImportedMesh {
  const { mesh, repairs } = imported;
  return {
    ...imported,
    mesh: { ...mesh, positions: mapPoints(mesh.positions, map) },
    repairs: repairs.map((repair) => ({ ...repair, places: repair.places.map(map) })),
  };
}

function unplacedMesh(spec: MeshSpec, files: SceneFiles, codecs?: MeshCodecs): ImportedMesh {
  switch (spec.kind) {
    case 'sheet':
      return cutSheet(spec);
    case 'ball':
      return withoutUnusedVertices(createBall(spec));
    case 'tshirt':
      return withoutUnusedVertices(createTshirt(spec));
    case 'file': {
      const imported = importMesh(files(spec.path), spec.path, { ...spec, files, codecs });
      return mapMesh(imported, (point) => toWorld(point, spec));
    }
  }
}

/** The rest shape, repaired and placed, in metres with Z up. */
export function loadMesh(spec: MeshSpec, files: SceneFiles, codecs?: MeshCodecs): ImportedMesh {
  return mapMesh(unplacedMesh(spec, files, codecs), (point) => placed(point, spec));
}

/** A loaded mesh as it was before it was placed. */
export function withoutPlacement(imported: ImportedMesh, placement: Placement): ImportedMesh {
  return mapMesh(imported, (point) => unplaced(point, placement));
}

/** The threads turn with the cloth, so they are laid out before it is turned. */
function warpOf(
  { mesh: { rotation }, material }: Scene,
  imported: ImportedMesh,
  warn?: Warn,
): Float64Array {
  const unturned = withoutPlacement(imported, { rotation });
  const warps = warpDirections(unturned, material.grain, () => warn?.(SCRAP_UVS));
  return mapPoints(warps, (warp) => placed(warp, { rotation }));
}

/** Pass `imported` where the scene's mesh is already loaded. */
export function resolveCloth(
  scene: Scene,
  files: SceneFiles,
  imported: ImportedMesh = loadMesh(scene.mesh, files),
  codecs?: MeshCodecs,
  warn?: Warn,
): Cloth {
  const settings = clothSettings(scene);
  const { frameRate } = scene;
  return {
    ...settings,
    mesh: imported.mesh,
    warp: hasThreads(settings.material.model) ? warpOf(scene, imported, warn) : undefined,
    grasps: resolveGrasps(scene.grasps, imported),
    obstacles: scene.obstacles.map((spec, at) => {
      const obstacle = resolveObstacle(
        spec,
        frameRate,
        `obstacles[${at}]`,
        ({ path, scale, up }) =>
          loadMesh({ kind: 'file', path, scale, up, ...UNJOINED }, files, codecs).mesh,
      );
      if (!spec.motion) return obstacle;
      const context = { place: `obstacles[${at}].motion`, frameRate, files, warn };
      return { ...obstacle, poses: tablePoses(spec, spec.motion, context) };
    }),
  };
}
