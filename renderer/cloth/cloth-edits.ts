// Vertices here are numbered as the scene numbers them: as in the mesh's source, before repair.
import { along, byAxis } from '../../core/linalg/vector3.ts';
import type { MaterialSpec } from '../../core/materials/specs.ts';
import { graspColumns, shortestForm } from '../../core/scene/motions/file-columns.ts';
import { placed, unplaced } from '../../core/scene/placement.ts';
import type { GraspSpec, MeshSpec, Motion, Scene } from '../../core/scene/schema.ts';
import { unusedName } from '../project/names.ts';
import type { SceneEdit } from '../project/scene-edit.ts';

type ObstacleSpec = Scene['obstacles'][number];

/** Follows a grasp's new name into a motion or, without one, takes the grasp out. */
function retarget(motion: Motion, from: string, to?: string): Motion {
  const follow = (name: string): string[] => (name !== from ? [name] : to ? [to] : []);
  switch (motion.kind) {
    case 'keyframes': {
      const keys = motion.keys.flatMap((key) =>
        follow(key.grasp).map((grasp) => ({ ...key, grasp })),
      );
      return { ...motion, keys };
    }
    case 'back-and-forth':
    case 'swing':
    case 'circle':
    case 'lift':
    case 'stretch': {
      const grasps = motion.grasps?.flatMap(follow);
      return grasps?.length === 0 ? { kind: 'still' } : { ...motion, grasps };
    }
    case 'crumple':
    case 'random-pick':
      return motion.grasp === from ? { ...motion, grasp: to } : motion;
    case 'file': {
      // The file's headers still hold the old name.
      const kept = shortestForm(graspColumns(motion, from));
      const entries = Object.entries({ ...motion.columns, [from]: kept }).flatMap(
        ([name, columns]) => follow(name).map((grasp) => [grasp, columns] as const),
      );
      return { ...motion, columns: entries.length > 0 ? Object.fromEntries(entries) : undefined };
    }
    default:
      return motion;
  }
}

/** Replaces a grasp, or removes it, and keeps the motions that name it valid. */
function withGrasp(scene: Scene, name: string, next?: GraspSpec): Scene {
  const grasps = scene.grasps.flatMap((grasp) => (grasp.name === name ? (next ?? []) : grasp));
  if (next?.name === name) return { ...scene, grasps };
  const sequences = scene.sequences.map((sequence) => ({
    ...sequence,
    motion: retarget(sequence.motion, name, next?.name),
    grips: sequence.grips?.flatMap((grip) =>
      grip.grasp !== name ? grip : next ? { ...grip, grasp: next.name } : [],
    ),
  }));
  return { ...scene, grasps, sequences };
}

export function addGrasp(vertices: number[]): SceneEdit {
  return {
    label: 'add grasp',
    apply: (scene) => ({
      ...scene,
      grasps: [...scene.grasps, { name: unusedName('grasp', scene.grasps), vertices }],
    }),
  };
}

export function removeGrasp(name: string): SceneEdit {
  return { label: 'delete grasp', apply: (scene) => withGrasp(scene, name) };
}

/** A grasp that is left with no vertex is removed. */
export function changeGrasp(name: string, changes: Partial<GraspSpec>): SceneEdit {
  return {
    label: 'change grasp',
    apply(scene) {
      const grasp = scene.grasps.find((each) => each.name === name);
      if (!grasp) return scene;
      const next = { ...grasp, ...changes };
      return withGrasp(scene, name, next.vertices?.length === 0 ? undefined : next);
    },
  };
}

/** Moves each grasp to the closest vertices of a sheet of another resolution. */
function regrid(scene: Scene, from: number, to: number): Scene {
  const closest = (index: number): number => Math.round((index * (to - 1)) / (from - 1));
  const taken = new Set<number>();
  return scene.grasps.reduce((result, grasp) => {
    const { name, vertices: old } = grasp;
    if (!old) return result;
    const moved = old.map(
      (vertex) => closest(Math.floor(vertex / from)) * to + closest(vertex % from),
    );
    const vertices = [...new Set(moved).difference(taken)];
    for (const vertex of vertices) taken.add(vertex);
    return withGrasp(result, name, vertices.length > 0 ? { ...grasp, vertices } : undefined);
  }, scene);
}

/** A grasp by position stays at its place on the cloth when that is moved, turned or resized. */
function carriedGrasps({ grasps, mesh: from }: Scene, to: MeshSpec): GraspSpec[] {
  const sizeOf = (mesh: MeshSpec): number =>
    mesh.kind === 'file' ? mesh.scale : mesh.kind === 'ball' ? mesh.radius : mesh.size;
  const growth = sizeOf(to) / sizeOf(from);
  const rounded = (metres: number): number => Number(metres.toFixed(9));
  return grasps.map((grasp) => {
    const { position, radius = 0 } = grasp;
    if (!position) return grasp;
    const moved = placed(along([0, 0, 0], unplaced(position, from), growth), to);
    return {
      ...grasp,
      position: byAxis((axis) => rounded(moved[axis])),
      radius: rounded(growth * radius),
    };
  });
}

export function changeMesh(changes: Partial<MeshSpec>): SceneEdit {
  return {
    label: 'change mesh',
    apply(scene) {
      const mesh = { ...scene.mesh, ...changes } as MeshSpec;
      const changed = { ...scene, mesh, grasps: carriedGrasps(scene, mesh) };
      return scene.mesh.kind === 'sheet' && mesh.kind === 'sheet'
        ? regrid(changed, scene.mesh.resolution, mesh.resolution)
        : changed;
    },
  };
}

export function changeMaterial(change: (material: MaterialSpec) => MaterialSpec): SceneEdit {
  return {
    label: 'change material',
    apply: (scene) => ({ ...scene, material: change(scene.material) }),
  };
}

export function measureFabric(changes: Pick<Scene, 'material' | 'integrator'>): SceneEdit {
  return { label: 'measure fabric', apply: (scene) => ({ ...scene, ...changes }) };
}

export function changeSolver(
  changes: Partial<Pick<Scene, 'integrator' | 'frameRate' | 'tolerance'>>,
): SceneEdit {
  return { label: 'change solver', apply: (scene) => ({ ...scene, ...changes }) };
}

export function changeContact(
  changes: Partial<Pick<Scene, 'thickness' | 'selfCollision' | 'selfFriction' | 'wind'>>,
): SceneEdit {
  return { label: 'change contact', apply: (scene) => ({ ...scene, ...changes }) };
}

export function addObstacle(obstacle: ObstacleSpec): SceneEdit {
  return {
    label: 'add obstacle',
    apply: (scene) => ({ ...scene, obstacles: [...scene.obstacles, obstacle] }),
  };
}

export function changeObstacle(index: number, changes: Partial<ObstacleSpec>): SceneEdit {
  return {
    label: 'change obstacle',
    apply: (scene) => ({
      ...scene,
      obstacles: scene.obstacles.with(index, {
        ...scene.obstacles[index],
        ...changes,
      } as ObstacleSpec),
    }),
  };
}

export function removeObstacle(index: number): SceneEdit {
  return {
    label: 'delete obstacle',
    apply: (scene) => ({
      ...scene,
      obstacles: scene.obstacles.toSpliced(index, 1),
      sequences: scene.sequences.map((sequence) => ({
        ...sequence,
        obstacleMotions: sequence.obstacleMotions
          ?.filter(({ obstacle }) => obstacle !== index)
          .map(({ obstacle, motion }) => ({
            obstacle: obstacle - Number(obstacle > index),
            motion,
          })),
      })),
    }),
  };
}
