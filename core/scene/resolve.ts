// From a scene as it is written to the cloth that the physics takes.
import { InputError } from '../errors/input-error.ts';
import { bufferFiles } from '../formats/gltf-files.ts';
import { type MeshCodecs, importMesh } from '../formats/mesh-readers.ts';
import { positionOf } from '../linalg/vector3.ts';
import { warpDirections } from '../materials/grain.ts';
import { hasThreads } from '../materials/specs.ts';
import { createBall } from '../mesh/ball.ts';
import { type ImportedMesh, withoutUnusedVertices } from '../mesh/imported-mesh.ts';
import { cutSheet } from '../mesh/sheet.ts';
import { toWorld } from './axes.ts';
import { clothSettings } from './cloth-settings.ts';
import type { Cloth, Grasp } from './cloth.ts';
import type { SceneFiles } from './files.ts';
import { resolveObstacle } from './obstacles/resolve.ts';
import type { GraspSpec, MeshSpec, Scene } from './schema.ts';

/** The path of every file that a scene names, once each. With `files`, also those its mesh names. */
export function namedFiles({ mesh, obstacles, sequences }: Scene, files?: SceneFiles): string[] {
  const parts = [mesh, ...obstacles, ...sequences.map(({ motion }) => motion)];
  const paths = parts.flatMap((part) => ('path' in part ? [part.path] : []));
  const recordings = sequences.flatMap(({ recording }) => recording?.path ?? []);
  const observed = sequences.flatMap(({ observations }) => observations?.path ?? []);
  const meshPaths = [mesh, ...obstacles].flatMap((part) => ('path' in part ? [part.path] : []));
  const buffers = files
    ? meshPaths.flatMap((path) => [...bufferFiles(files(path), path).values()])
    : [];
  return [...new Set([...paths, ...recordings, ...observed, ...buffers])];
}

/** The rest shape, repaired, in metres with Z up. */
export function loadMesh(spec: MeshSpec, files: SceneFiles, codecs?: MeshCodecs): ImportedMesh {
  switch (spec.kind) {
    case 'sheet':
      return cutSheet(spec);
    case 'ball':
      return withoutUnusedVertices(createBall(spec));
    case 'file': {
      const imported = importMesh(files(spec.path), spec.path, { ...spec, files, codecs });
      const { positions } = imported.mesh;
      for (let vertex = 0; 3 * vertex < positions.length; vertex++) {
        positions.set(toWorld(positionOf(positions, vertex), spec), 3 * vertex);
      }
      const repairs = imported.repairs.map((repair) => ({
        ...repair,
        places: repair.places.map((place) => toWorld(place, spec)),
      }));
      return { ...imported, repairs };
    }
  }
}

/** Turns the scene's indices, which count the source's vertices, into the loaded mesh's. */
export function resolveGrasps(specs: readonly GraspSpec[], { meshVertex }: ImportedMesh): Grasp[] {
  const holders = new Map<number, { name: string; index: number }>();
  return specs.map(({ name, vertices: indices }, grasp) => {
    const vertices = new Set<number>();
    for (const [at, index] of indices.entries()) {
      const failure = (cause: string): InputError =>
        new InputError(`grasps[${grasp}].vertices[${at}]: vertex ${index} ${cause}.`);
      if (index >= meshVertex.length) {
        throw failure(`is out of range; the mesh's vertices are 0 to ${meshVertex.length - 1}`);
      }
      const vertex = meshVertex[index];
      if (vertex < 0) throw failure('is not part of the cloth, since no face uses it');
      const holder = holders.get(vertex);
      if (holder && holder.name !== name) {
        const twin = holder.index === index ? '' : `is welded to vertex ${holder.index}, which `;
        throw failure(`${twin}is already in the grasp "${holder.name}"`);
      }
      holders.set(vertex, { name, index });
      vertices.add(vertex);
    }
    return { name, vertices: [...vertices] };
  });
}

/** Pass `imported` where the scene's mesh is already loaded. */
export function resolveCloth(
  scene: Scene,
  files: SceneFiles,
  imported: ImportedMesh = loadMesh(scene.mesh, files),
  codecs?: MeshCodecs,
): Cloth {
  const settings = clothSettings(scene);
  return {
    ...settings,
    mesh: imported.mesh,
    warp: hasThreads(settings.material.model)
      ? warpDirections(imported, scene.material.grain)
      : undefined,
    grasps: resolveGrasps(scene.grasps, imported),
    obstacles: scene.obstacles.map((spec, at) =>
      resolveObstacle(
        spec,
        scene.frameRate,
        `obstacles[${at}]`,
        ({ path, scale, up }) => loadMesh({ kind: 'file', path, scale, up }, files, codecs).mesh,
      ),
    ),
  };
}
