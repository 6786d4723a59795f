import type { EnergyTerm } from '../kernels/energy.ts';
import { restHinge } from '../materials/models/rest-hinge.ts';
import { meshHinges } from '../mesh/topology.ts';
import type { Cloth } from '../scene/cloth.ts';

/** 1/s: about how fast a zigzag from vertex to vertex dies. */
const ZIGZAG_DECAY = 800;
const PARAMETERS = 12;

/**
 * A hyperviscosity on the hinges, for a material that says nothing of its internal damping. Backward
 * Euler damps flutter at the scale of the mesh by itself. The accurate integrator would not, and the
 * motion would then be chaotic and never converge. This falls with the fourth power of the edge.
 */
export function gridViscosity({ mesh, material, integrator }: Cloth): EnergyTerm[] {
  if (integrator !== 'accurate' || material.internalDamping !== undefined) return [];
  const vertices = meshHinges(mesh);
  const parameters = new Float64Array(1 + (PARAMETERS * vertices.length) / 4);
  for (let hinge = 0; 4 * hinge < vertices.length; hinge++) {
    const { lengthSquared, doubleArea } = restHinge(
      mesh,
      vertices.subarray(4 * hinge, 4 * hinge + 4),
    );
    parameters[1 + PARAMETERS * hinge] =
      (ZIGZAG_DECAY * material.density * lengthSquared * doubleArea) / (2 * Math.PI ** 4);
  }
  return [{ kind: 'hingeViscosity', vertices, parameters }];
}
