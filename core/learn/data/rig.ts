import { InputError } from '../../errors/input-error.ts';
import { length, positionOf, subtract } from '../../linalg/vector3.ts';
import { connectedComponents } from '../../mesh/topology.ts';
import { vertexCount } from '../../mesh/triangle-mesh.ts';
import type { Rig } from '../../runtime/model.ts';
import type { Cloth } from '../../scene/cloth.ts';
import { graspCenter } from '../../scene/grasps/grasp-poses.ts';
import type { TrainingRun } from '../training/run.ts';

/** Cloth that can be let go, or that only an obstacle carries, is described in the world. */
export function rigFor({ cloth, sequences, settings }: TrainingRun): Rig {
  const { mesh, obstacles } = cloth;
  const grasps = cloth.grasps.map(({ name, vertices }) => ({ name, vertices }));
  if (grasps.length + obstacles.length === 0)
    throw new InputError('A learned model needs at least one grasp, or an obstacle to lie on.');
  const letsGo = sequences.some(
    ({ role, track: { closed }, hasOwnStart }) =>
      role === 'train' && closed && (hasOwnStart || closed.includes(0)),
  );
  const rig = { mesh, grasps, obstacles, features: settings.features };
  return letsGo || grasps.length === 0
    ? { ...rig, frame: 'world', anchor: centralVertex(cloth) }
    : { ...rig, frame: settings.frame };
}

function centralVertex({ mesh, grasps }: Cloth): number {
  const vertices = [...Array(vertexCount(mesh)).keys()];
  const held = new Set(grasps.flatMap((grasp) => grasp.vertices));
  if (connectedComponents(mesh).count > 1 || held.size === vertices.length) {
    throw new InputError(
      'To learn grasps that let go, the cloth must be one piece, with a vertex that no grasp holds.',
    );
  }
  const centre = graspCenter(mesh.positions, { name: 'all', vertices });
  const distance = (vertex: number): number =>
    held.has(vertex) ? Infinity : length(subtract(positionOf(mesh.positions, vertex), centre));
  return vertices.reduce((best, vertex) => (distance(vertex) < distance(best) ? vertex : best));
}
