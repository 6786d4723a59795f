import type { EnergyTerm } from '../../kernels/energy.ts';
import { cross, dot, length, positionOf, subtract, type Vector3 } from '../../linalg/vector3.ts';
import { meshHinges } from '../../mesh/topology.ts';
import { type TriangleMesh, vertexCount } from '../../mesh/triangle-mesh.ts';
import type { Elasticity, MaterialModel } from '../material-model.ts';
import type { MaterialParameters } from '../parameters.ts';

/**
 * A St Venant–Kirchhoff membrane on constant-strain triangles, with the hinge bending of Grinspun
 * et al., "Discrete Shells" (2003).
 */
export const fem: MaterialModel = {
  title: 'Finite elements',
  bendUnit: 'N·m',
  typicalBend: 2e-6,
  unusedParameters: [],
  elasticity: (mesh, material) => ({
    stretch: membrane(mesh, material),
    ...hinges(mesh, material),
  }),
};

/** The vectors from an element's first vertex to its others. */
function spokes(mesh: TriangleMesh, element: Uint32Array): Vector3[] {
  const [hub, ...others] = Array.from(element, (vertex) => positionOf(mesh.positions, vertex));
  return others.map((other) => subtract(other, hub));
}

function membrane(mesh: TriangleMesh, { stretch, poisson }: MaterialParameters): EnergyTerm {
  const mu = stretch / (2 * (1 + poisson));
  const lambda = (stretch * poisson) / (1 - poisson ** 2);
  const parameters: number[] = [];
  for (let at = 0; at < mesh.triangles.length; at += 3) {
    const [toB, toC] = spokes(mesh, mesh.triangles.subarray(at, at + 3));
    const base = length(toB);
    const area = length(cross(toB, toC)) / 2;
    const height = (2 * area) / base;
    const footOfC = dot(toB, toC) / base;
    parameters.push(1 / base, -footOfC / (base * height), 1 / height, area * mu, area * lambda);
  }
  return { kind: 'membrane', vertices: mesh.triangles, parameters };
}

function hinges(mesh: TriangleMesh, material: MaterialParameters): Omit<Elasticity, 'stretch'> {
  const vertices = meshHinges(mesh);
  const parameters: number[] = [];
  let totalStiffness = 0;
  for (let at = 0; at < vertices.length; at += 4) {
    const [edge, toC, toD] = spokes(mesh, vertices.subarray(at, at + 4));
    const [normalC, normalD] = [cross(edge, toC), cross(toD, edge)];
    const [doubleAreaC, doubleAreaD] = [length(normalC), length(normalD)];
    const stiffness = (2 * material.bend * dot(edge, edge)) / (doubleAreaC + doubleAreaD);
    const cosine = dot(normalC, normalD) / (doubleAreaC * doubleAreaD);
    const sine = (dot(normalC, toD) * length(edge)) / (doubleAreaC * doubleAreaD);
    parameters.push(stiffness, cosine, sine);
    totalStiffness += 2 * stiffness * dot(edge, edge) * (doubleAreaC ** -2 + doubleAreaD ** -2);
  }
  return {
    bend: { kind: 'hinges', vertices, parameters },
    bendStiffness: totalStiffness / vertexCount(mesh),
  };
}
