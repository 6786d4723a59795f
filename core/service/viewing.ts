import { InputError } from '../errors/input-error.ts';
import { type MeshTextures, meshTextures } from '../formats/mesh-textures.ts';
import { extremePoints } from '../linalg/extreme-points.ts';
import type { ImportedMesh } from '../mesh/imported-mesh.ts';
import { readableFrames } from '../project/project-state.ts';
import type { Project } from '../project/project.ts';
import { withoutPlacement } from '../scene/resolve.ts';
import { fabricLayout, layoutImages } from '../view/fabric-layout.ts';
import { encodeLayout } from './api/binary.ts';
import type { VIEW_ROUTES } from './api/view-routes.ts';
import type { Handlers } from './handler-types.ts';
import type { ProjectHost } from './project-host.ts';

/** Each costs the reading of a chunk. */
const EXTENT_SAMPLES = 24;

/** Every image is asked for by itself, and finding one means reading the whole mesh file. */
const knownTextures = new WeakMap<ImportedMesh, { files: string; textures: MeshTextures }>();

function texturesOf(project: Project): MeshTextures {
  const { scene, imported } = project.resolved();
  if (scene.mesh.kind !== 'file' || !imported.source?.uvs)
    return { byMaterial: new Map(), found: [], missing: [] };
  const files = JSON.stringify(project.files.paths());
  const known = knownTextures.get(imported);
  if (known?.files === files) return known.textures;
  const textures = meshTextures(scene.mesh.path, (path) => project.files.read(path));
  knownTextures.set(imported, { files, textures });
  return textures;
}

export function viewHandlers(host: ProjectHost): Pick<Handlers, keyof typeof VIEW_ROUTES> {
  return {
    fabricLayout() {
      const { imported, scene } = host.project.resolved();
      const { byMaterial } = texturesOf(host.project);
      return encodeLayout(fabricLayout(withoutPlacement(imported, scene.mesh), byMaterial));
    },
    textures() {
      const { byMaterial, missing } = texturesOf(host.project);
      return { images: layoutImages(byMaterial).map(({ name }) => name), missing };
    },
    textureImage({ index }) {
      const image = layoutImages(texturesOf(host.project).byMaterial).at(index);
      if (!image) throw new InputError(`The mesh has no image ${index}.`);
      return image.bytes;
    },
    extent({ sequence }) {
      const { project } = host;
      const { hash, framesDone } = readableFrames(project, project.resolved().find(sequence));
      if (framesDone === 0) return [];
      const frames = Array.from({ length: EXTENT_SAMPLES }, (_, at) =>
        Math.round((at * (framesDone - 1)) / (EXTENT_SAMPLES - 1)),
      );
      return extremePoints(
        frames.flatMap((frame) => extremePoints(project.frames.read(hash, frame, 1)).flat()),
      );
    },
  };
}
