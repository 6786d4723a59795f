import type { EnergyTerm } from '../../kernels/energy.ts';
import { neighboursOf } from '../../linalg/graph.ts';
import { length, positionOf, subtract } from '../../linalg/vector3.ts';
import { vertexNeighbours } from '../../mesh/topology.ts';
import { type TriangleMesh, vertexCount } from '../../mesh/triangle-mesh.ts';
import type { Elasticity, MaterialModel, RestShape } from '../material-model.ts';
import { type MaterialParameters, SHELL_PARAMETERS } from '../parameters.ts';

/**
 * A spring on each edge, and a softer one on each pair of vertices exactly two edges apart, after
 * the flexion springs of Provot, "Deformation Constraints in a Mass-Spring Model" (1995).
 */
export const massSpring: MaterialModel = {
  title: 'Mass-spring',
  bendUnit: 'N/m',
  typicalBend: 0.2,
  unusedParameters: ['poisson', ...SHELL_PARAMETERS],
  elasticity,
  // At curvature κ a two-edge spring shortens by h³κ²/4, so the energy per area grows with h⁴.
  // The edge springs' modulus is the same on any mesh.
  onCoarserMesh: ({ bend }, ratio) => ({ bend: bend / ratio ** 4 }),
};

function elasticity({ mesh }: RestShape, material: MaterialParameters): Elasticity {
  const graph = vertexNeighbours(mesh);
  const near: number[][] = [];
  const far: number[][] = [];
  for (let vertex = 0; vertex < vertexCount(mesh); vertex++) {
    const ring = Array.from(neighboursOf(graph, vertex));
    const twoAway = new Set(ring.flatMap((other) => Array.from(neighboursOf(graph, other))));
    near.push(ring.filter((other) => other > vertex));
    far.push([...twoAway].filter((other) => other > vertex && !ring.includes(other)));
  }
  const bend = springs(mesh, far, material.bend);
  return {
    stretch: springs(mesh, near, material.stretch),
    bend,
    // A spring pulls along its own direction, one of the two in the cloth's plane.
    bendStiffness: (material.bend * bend.vertices.length) / 2 / vertexCount(mesh),
  };
}

function springs(mesh: TriangleMesh, partners: number[][], stiffness: number): EnergyTerm {
  const vertices: number[] = [];
  const parameters: number[] = [];
  // Runs of springs on one vertex would each wait for the last one's write to its gradient.
  const RUN = 64;
  for (let first = 0; first < partners.length; first += RUN) {
    const lists = partners.slice(first, first + RUN);
    for (let turn = 0; lists.some((list) => turn < list.length); turn++) {
      lists.forEach((list, at) => {
        if (turn >= list.length) return;
        const ends = [first + at, list[turn]];
        const [a, b] = ends.map((vertex) => positionOf(mesh.positions, vertex));
        vertices.push(...ends);
        parameters.push(stiffness, length(subtract(a, b)));
      });
    }
  }
  // The kernel takes springs two at a time.
  if (vertices.length % 4 !== 0) {
    vertices.push(vertices[0], vertices[1]);
    parameters.push(0, parameters[1]);
  }
  return { kind: 'springs', vertices, parameters };
}
