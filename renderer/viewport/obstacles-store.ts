import { defineStore } from 'pinia';
import { computed } from 'vue';
import { InputError } from '../../core/errors/input-error.ts';
import { type Box, boxAround, boxCenter, boxDiagonal } from '../../core/linalg/box.ts';
import { type Point } from '../../core/linalg/vector3.ts';
import type { TriangleMesh } from '../../core/mesh/triangle-mesh.ts';
import type { Obstacle } from '../../core/scene/obstacles/obstacle.ts';
import { resolveObstacle } from '../../core/scene/obstacles/resolve.ts';
import type { ObstacleSpec } from '../../core/scene/obstacles/specs.ts';
import { obstacleSurface, placedSurface } from '../../core/scene/obstacles/surface.ts';
import { decodeMesh } from '../../core/service/api/binary.ts';
import { useDraft } from '../project/draft-store.ts';
import { useProject } from '../project/project-store.ts';
import { service } from '../project/service.ts';
import { useLoaded } from '../project/use-loaded.ts';
import { useSelection } from '../shell/selection-store.ts';
import { useTablePoses } from './table-poses.ts';

/** In diagonals of the cloth. */
const LARGEST_PROP = 1.5;

export interface ShownObstacle {
  readonly index: number;
  readonly obstacle: Obstacle;
  /** In its own frame. */
  readonly surface: TriangleMesh;
  /** In the world, at rest. Of a floor, it is the point under the cloth. */
  readonly box: Box;
  /** A floor, or something as large as a table. The camera leaves no room for it. */
  readonly isScenery: boolean;
}

const meshKey = (spec: ObstacleSpec): string | undefined =>
  spec.kind === 'mesh' ? JSON.stringify([spec.path, spec.scale, spec.up]) : undefined;

/** Where its gizmo stands: for a floor, under the cloth. */
function handleOver(cloth: Box, spec: ObstacleSpec): Point {
  const [x, y] = boxCenter(cloth);
  return spec.kind === 'floor' ? [x, y, spec.height] : spec.center;
}

/** The scene's obstacles as the physics takes them and the viewport draws them, following a drag. */
export const useObstacles = defineStore('obstacles', () => {
  const [project, draft] = [useProject(), useDraft()];

  const meshes = useLoaded(
    () =>
      project.state
        ? JSON.stringify([project.state.path, project.state.scene.obstacles.map(meshKey)])
        : undefined,
    async () => {
      const entries = project.current.scene.obstacles.flatMap((spec, index) =>
        spec.kind === 'mesh' ? { spec, index } : [],
      );
      const loaded = entries.map(
        async ({ spec, index }) =>
          [meshKey(spec), decodeMesh(await service.get('obstacleMesh', { index }))] as const,
      );
      return new Map(await Promise.all(loaded));
    },
    true,
  );

  const selection = useSelection();
  const scenePoses = useTablePoses(() => ({
    indices: project.scene.obstacles.flatMap(({ motion }, index) => (motion ? index : [])),
  }));
  const sequencePoses = useTablePoses(() => ({
    indices: selection.sequence?.obstacleMotions?.map(({ obstacle }) => obstacle) ?? [],
    sequence: selection.sequence,
  }));

  // As text, so that an edit elsewhere in the scene remakes nothing.
  const text = computed(() =>
    project.state ? JSON.stringify([draft.scene.obstacles, draft.scene.frameRate]) : '[[]]',
  );
  const clothBounds = computed(() => JSON.stringify(project.state?.mesh.bounds ?? null));

  /** One whose mesh has not come yet, or whose keys the service will refuse, is left out. */
  const shown = computed((): ShownObstacle[] => {
    const [specs, frameRate] = JSON.parse(text.value) as [ObstacleSpec[], number];
    const cloth = JSON.parse(clothBounds.value) as Box;
    return specs.flatMap((spec, index) => {
      const mesh = meshes.value?.get(meshKey(spec));
      if (spec.kind === 'mesh' && !mesh) return [];
      try {
        const keyed = resolveObstacle(spec, frameRate, '', () => mesh as TriangleMesh);
        const obstacle = { ...keyed, poses: scenePoses.value?.get(index) ?? keyed.poses };
        const surface = obstacleSurface(obstacle.shape, 0);
        const isFloor = spec.kind === 'floor';
        const box = boxAround(
          isFloor ? handleOver(cloth, spec) : placedSurface(obstacle, surface, 0),
        );
        const isScenery = isFloor || boxDiagonal(box) > LARGEST_PROP * boxDiagonal(cloth);
        return { index, obstacle, surface, box, isScenery };
      } catch (error) {
        if (error instanceof InputError) return [];
        throw error;
      }
    });
  });
  const all = computed(() => shown.value.map(({ obstacle }) => obstacle));
  /** The same, as they move in the selected sequence. */
  const ofSequence = computed(() =>
    shown.value.map(({ index, obstacle }) => ({
      ...obstacle,
      poses: sequencePoses.value?.get(index) ?? obstacle.poses,
    })),
  );

  const handleOf = (spec: ObstacleSpec): Point => handleOver(project.current.mesh.bounds, spec);

  return { shown, all, ofSequence, handleOf };
});
