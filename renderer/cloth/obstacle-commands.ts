import { Box, Circle, FileBox, PanelBottom, Pill } from '@lucide/vue';
import type { Component } from 'vue';
import { boxCenter } from '../../core/linalg/box.ts';
import { toMillimetre, type Vector3 } from '../../core/linalg/vector3.ts';
import type { ObstacleSpec } from '../../core/scene/obstacles/specs.ts';
import { useCommands } from '../commands/registry.ts';
import { useProject } from '../project/project-store.ts';
import { service } from '../project/service.ts';
import { useSelection } from '../shell/selection-store.ts';
import { chooseFile } from '../ui/choose-file.ts';
import { addObstacle } from './cloth-edits.ts';

const FRICTION = 0.5;

interface ObstacleKind {
  readonly title: string;
  readonly icon: Component;
  /** One that reaches `reach` up from `center`. Nothing where the user cancels. */
  create(center: Vector3, reach: number): ObstacleSpec | Promise<ObstacleSpec | undefined>;
}

async function importObstacle(center: Vector3, reach: number): Promise<ObstacleSpec | undefined> {
  const file = await chooseFile('.obj,.ply,.stl,.off,.glb');
  if (!file) return undefined;
  const [input, bytes] = [{ fileName: file.name }, new Uint8Array(await file.arrayBuffer())];
  const { bounds } = await service.upload('inspectMesh', input, bytes);
  const { path } = await service.upload('addFile', input, bytes);
  const [x, y] = boxCenter(bounds);
  const placed = toMillimetre([center[0] - x, center[1] - y, center[2] + reach - bounds.max[2]]);
  return { kind: 'mesh', path, scale: 1, up: 'z', center: placed, friction: FRICTION };
}

export const OBSTACLE_KINDS: Record<ObstacleSpec['kind'], ObstacleKind> = {
  floor: {
    title: 'Floor',
    icon: PanelBottom,
    create: ([, , height]) => ({ kind: 'floor', height, friction: FRICTION }),
  },
  sphere: {
    title: 'Sphere',
    icon: Circle,
    create: (center, radius) => ({ kind: 'sphere', center, radius }),
  },
  box: {
    title: 'Box',
    icon: Box,
    create: (center, reach) => ({
      kind: 'box',
      center,
      size: [4 * reach, 4 * reach, 2 * reach],
      friction: FRICTION,
    }),
  },
  capsule: {
    title: 'Capsule',
    icon: Pill,
    create: (center, reach) => ({
      kind: 'capsule',
      center,
      radius: reach / 2,
      length: 8 * reach,
      rotation: [0, 90, 0],
      friction: FRICTION,
    }),
  },
  mesh: { title: 'Mesh', icon: FileBox, create: importObstacle },
};

export const ADD_OBSTACLE_COMMANDS: string[] = Object.values(OBSTACLE_KINDS).map(
  ({ title }) => `edit.add${title}`,
);

export function useObstacleCommands(): void {
  const [project, selection] = [useProject(), useSelection()];
  useCommands(
    Object.entries(OBSTACLE_KINDS).map(([kind, { icon, create }], at) => ({
      id: ADD_OBSTACLE_COMMANDS[at],
      title: kind === 'mesh' ? 'Add a mesh as an obstacle' : `Add ${kind}`,
      icon,
      async run() {
        const { bounds } = project.current.mesh;
        const reach = Number((Math.max(...bounds.size) / 6).toPrecision(2));
        // Clear below the cloth, which must not start inside it.
        const obstacle = await create(
          toMillimetre(boxCenter(bounds).with(2, bounds.min[2] - 1.5 * reach)),
          reach,
        );
        if (!obstacle || !(await project.edit(addObstacle(obstacle)))) return;
        selection.selectPart({ kind: 'obstacle', index: project.scene.obstacles.length - 1 });
        selection.step = 'cloth';
      },
    })),
  );
}
