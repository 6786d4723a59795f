import type { EnergyTerm } from '../../kernels/energy.ts';
import { cross, dot, length } from '../../linalg/vector3.ts';
import { meshHinges } from '../../mesh/topology.ts';
import { type TriangleMesh, vertexCount } from '../../mesh/triangle-mesh.ts';
import type { Elasticity, MaterialModel } from '../material-model.ts';
import { type MaterialParameters, SHELL_PARAMETERS } from '../parameters.ts';
import { restHinge, spokes } from './rest-hinge.ts';

/**
 * A St Venant–Kirchhoff membrane on constant-strain triangles, with the hinge bending of Grinspun
 * et al., "Discrete Shells" (2003).
 */
export const fem: MaterialModel = {
  title: 'Finite elements',
  bendUnit: 'N·m',
  typicalBend: 2e-6,
  unusedParameters: SHELL_PARAMETERS,
  elasticity: ({ mesh }, material) => ({
    stretch: membrane(mesh, material),
    ...hinges(mesh, material),
  }),
};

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
    const hinge = restHinge(mesh, vertices.subarray(at, at + 4));
    const stiffness = (2 * material.bend * hinge.lengthSquared) / hinge.doubleArea;
    parameters.push(stiffness, hinge.cosine, hinge.sine);
    totalStiffness += stiffness * hinge.slopeSquared;
  }
  return {
    bend: { kind: 'hinges', vertices, parameters },
    bendStiffness: totalStiffness / vertexCount(mesh),
  };
}
