// From grasps as a scene gives them to the vertices of the loaded mesh.
import { InputError } from '../../errors/input-error.ts';
import { length, type Point, positionOf, subtract } from '../../linalg/vector3.ts';
import type { ImportedMesh } from '../../mesh/imported-mesh.ts';
import type { TriangleMesh } from '../../mesh/triangle-mesh.ts';
import type { Grasp } from '../cloth.ts';
import type { GraspSpec } from '../schema.ts';
import { defaultReach } from './takings.ts';

/** Metres. A vertex that lies on the sphere is inside it, however its coordinates were rounded. */
const ROUNDING = 1e-9;

function distancesFrom(point: Point, positions: Float64Array): number[] {
  return Array.from({ length: positions.length / 3 }, (_, vertex) =>
    length(subtract(positionOf(positions, vertex), point)),
  );
}

/** As the loaded mesh numbers them, and unchecked. */
export function graspVertices(
  { vertices, position, radius = 0 }: GraspSpec,
  positions: Float64Array,
  meshVertex: Int32Array,
): number[] {
  if (!position) return vertices?.map((index) => meshVertex[index]) ?? [];
  return distancesFrom(position, positions).flatMap((distance, vertex) =>
    distance <= radius + ROUNDING ? vertex : [],
  );
}

export function graspOn(spec: GraspSpec, vertices: readonly number[], mesh: TriangleMesh): Grasp {
  const { name, takes, position, radius } = spec;
  if (takes !== 'nearest') return { name, vertices };
  const reach = radius ?? defaultReach(mesh);
  return { name, vertices, reach, ...(vertices.length === 0 && { parked: position }) };
}

export function resolveGrasps(
  specs: readonly GraspSpec[],
  { mesh, meshVertex, sourceVertex }: ImportedMesh,
): Grasp[] {
  const holders = new Map<number, { name: string; index: number }>();
  return specs.map((spec, grasp) => {
    const { name, position } = spec;
    const vertices = graspVertices(spec, mesh.positions, meshVertex);
    if (position && vertices.length === 0 && spec.takes !== 'nearest') {
      const nearest = distancesFrom(position, mesh.positions).reduce((a, b) => Math.min(a, b));
      throw new InputError(
        `grasps[${grasp}].position: "${name}" has no vertex within its radius of ${spec.radius} m. ` +
          `The nearest is ${Number(nearest.toPrecision(3))} m away.`,
      );
    }
    for (const [at, vertex] of vertices.entries()) {
      const index = spec.vertices?.[at] ?? sourceVertex[vertex];
      const key = position ? 'position' : `vertices[${at}]`;
      const failure = (cause: string): InputError =>
        new InputError(`grasps[${grasp}].${key}: vertex ${index} ${cause}.`);
      if (index >= meshVertex.length) {
        throw failure(`is out of range; the mesh's vertices are 0 to ${meshVertex.length - 1}`);
      }
      if (vertex < 0) throw failure('is not part of the cloth, since no face uses it');
      const holder = holders.get(vertex);
      if (holder && holder.name !== name) {
        const twin = holder.index === index ? '' : `is welded to vertex ${holder.index}, which `;
        throw failure(`${twin}is already in the grasp "${holder.name}"`);
      }
      holders.set(vertex, { name, index });
    }
    return graspOn(spec, [...new Set(vertices)], mesh);
  });
}
