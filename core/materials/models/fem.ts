import type { EnergyTerm } from '../../kernels/energy.ts';
import { cross, dot, length } from '../../linalg/vector3.ts';
import { meshHinges } from '../../mesh/topology.ts';
import { type TriangleMesh, vertexCount } from '../../mesh/triangle-mesh.ts';
import type { Elasticity, MaterialModel } from '../material-model.ts';
import { type MaterialParameters, SHELL_PARAMETERS } from '../parameters.ts';
import { flatTriangles } from './flat-triangle.ts';
import { restHinge, spokes } from './rest-hinge.ts';
import { tensionField } from './tension-field.ts';

/** Of a hinge that is bent by less than a degree. */
const FLAT_COSINE = 0.99985;

/**
 * A St Venant–Kirchhoff membrane on constant-strain triangles, with the hinge bending of Grinspun
 * et al., "Discrete Shells" (2003).
 */
export const fem: MaterialModel = {
  title: 'Finite elements',
  bendUnit: 'N·m',
  typicalBend: 2e-6,
  unusedParameters: SHELL_PARAMETERS,
  elasticity({ mesh, selfCollision }, material) {
    // A curved mesh of stiff triangles is nearly rigid, and can slump only by passing through itself.
    // Where it may not, it would stand like a paper bag, so its triangles then yield to compression.
    const stretch =
      selfCollision && !isFlat(mesh)
        ? tensionField(mesh, flatTriangles(mesh), material)
        : membrane(mesh, material);
    return { stretch, ...hinges(mesh, material) };
  },
};

function isFlat(mesh: TriangleMesh): boolean {
  const vertices = meshHinges(mesh);
  for (let at = 0; at < vertices.length; at += 4) {
    if (restHinge(mesh, vertices.subarray(at, at + 4)).cosine < FLAT_COSINE) return false;
  }
  return true;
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
