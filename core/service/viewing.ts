import { InputError } from '../errors/input-error.ts';
import { type MeshTextures, meshTextures } from '../formats/mesh-textures.ts';
import { extremePoints } from '../linalg/extreme-points.ts';
import { readableFrames } from '../project/project-state.ts';
import type { Project } from '../project/project.ts';
import { mapPoints, unplaced } from '../scene/placement.ts';
import { fabricLayout, layoutImages } from '../view/fabric-layout.ts';
import { encodeLayout } from './api/binary.ts';
import type { VIEW_ROUTES } from './api/view-routes.ts';
import type { Handlers } from './handler-types.ts';
import type { ProjectHost } from './project-host.ts';

/** Each costs the reading of a chunk. */
const EXTENT_SAMPLES = 24;

function texturesOf(project: Project): MeshTextures {
  const { mesh } = project.resolved().scene;
  if (mesh.kind !== 'file' || !project.resolved().imported.source?.uvs)
    return { byMaterial: new Map(), found: [], missing: [] };
  return meshTextures(mesh.path, (path) => project.files.read(path));
}

export function viewHandlers(host: ProjectHost): Pick<Handlers, keyof typeof VIEW_ROUTES> {
  return {
    fabricLayout() {
      const { imported, scene } = host.project.resolved();
      const positions = mapPoints(imported.mesh.positions, (point) => unplaced(point, scene.mesh));
      const unturned = { ...imported, mesh: { ...imported.mesh, positions } };
      return encodeLayout(fabricLayout(unturned, texturesOf(host.project).byMaterial));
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
