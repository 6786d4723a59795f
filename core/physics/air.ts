import type { EnergyKernel, EnergyTerm } from '../kernels/energy.ts';
import { hasAir } from '../materials/parameters.ts';
import { vertexAreas } from '../mesh/measure.ts';
import type { Cloth } from '../scene/cloth.ts';
import type { Step } from './step.ts';
import { AIR_DENSITY } from './wind.ts';

const PARAMETERS = 8;

function lengthAt(vectors: Float64Array, at: number): number {
  const [x, y, z] = [vectors[at], vectors[at + 1], vectors[at + 2]];
  return Math.sqrt(x * x + y * y + z * z) + 1e-30;
}

/**
 * The air's force across the surface, by Morison's equation: an added mass, and a drag with a linear
 * and a quadratic part. It has no part along the surface, so an edge-on fall is free.
 */
export class Air {
  readonly term: EnergyTerm;
  private readonly cloth: Cloth;
  /** kg/m² */
  private readonly addedDensity: number;
  /** [vertex, 3]: a third of the sum of each triangle's area times its normal. Short at a crease. */
  private readonly areas: Float64Array;
  /** [vertex, 3]: the unit normals that the step would end with if they had no rate of change. */
  private readonly pastNormals: Float64Array;

  /** A wind blows on a cloth with no `drag` of its own as it does on a flat plate. */
  static around(cloth: Cloth): Air | undefined {
    return hasAir(cloth.material) || (cloth.wind && cloth.integrator) ? new Air(cloth) : undefined;
  }

  private constructor(cloth: Cloth) {
    const areas = vertexAreas(cloth.mesh);
    const size = Math.sqrt(areas.reduce((sum, area) => sum + area, 0));
    this.cloth = cloth;
    this.addedDensity = (cloth.material.addedMass ?? 0) * AIR_DENSITY * size;
    this.areas = new Float64Array(3 * areas.length);
    this.pastNormals = this.areas.slice();
    const parameters = new Float64Array(PARAMETERS * areas.length);
    this.term = { kind: 'air', vertices: [...areas.keys()], parameters };
  }

  /** The normals are those of `guess`, which keeps the step a minimisation. */
  prepare(kernel: EnergyKernel, step: Step, guess: Float64Array): void {
    const { twoBack, oneBack, coasting, inertiaRate, velocityRate, lag } = step;
    const { material, wind } = this.cloth;
    const { drag = wind ? 1 : 0, linearDrag = 0 } = material;
    const drift = (wind ?? [0, 0, 0]).map((speed) => speed / velocityRate);
    const parameters = kernel.parametersOf(this.term);
    const { areas, pastNormals } = this;
    pastNormals.fill(0);
    if (this.addedDensity > 0) this.addNormals(oneBack, 1 + lag);
    if (this.addedDensity > 0 && lag > 0) this.addNormals(twoBack, -lag);
    this.measureAreas(guess);
    for (let at = 0, to = 0; at < areas.length; at += 3, to += PARAMETERS) {
      const area = lengthAt(areas, at);
      let coasted = 0;
      let drifted = 0;
      for (let axis = 0, from = at; axis < 3; axis++, from++) {
        const normal = areas[from] / area;
        const withAir = drift[axis] + lag * (oneBack[from] - twoBack[from]);
        // The air's momentum is its mass times n · v, which also changes as n turns. Without that
        // part the air would give the cloth energy.
        const turning = (normal - pastNormals[from]) * (guess[from] - oneBack[from] - withAir);
        parameters[to + axis] = normal;
        coasted += normal * (coasting[from] - oneBack[from]) - turning;
        drifted += normal * withAir;
      }
      parameters[to + 3] = area * this.addedDensity * inertiaRate;
      parameters[to + 4] = coasted;
      parameters[to + 5] = area * linearDrag * velocityRate;
      parameters[to + 6] = 0.5 * AIR_DENSITY * drag * area * velocityRate * velocityRate;
      parameters[to + 7] = drifted;
    }
  }

  /** Turns a force over the cloth's own mass into the acceleration that it gives with the air's too. */
  slowDown(accelerations: Float64Array, masses: Float64Array): void {
    const { areas, addedDensity } = this;
    for (let vertex = 0, at = 0; addedDensity > 0 && at < areas.length; vertex++, at += 3) {
      let across = 0;
      let squared = 1e-60;
      for (let axis = at; axis < at + 3; axis++) {
        across += areas[axis] * accelerations[axis];
        squared += areas[axis] * areas[axis];
      }
      const added = addedDensity * Math.sqrt(squared);
      const lost = (across * added) / (squared * (added + masses[vertex]));
      for (let axis = at; axis < at + 3; axis++) accelerations[axis] -= lost * areas[axis];
    }
  }

  private addNormals(shape: Float64Array, weight: number): void {
    const areas = this.measureAreas(shape);
    for (let at = 0; at < areas.length; at += 3) {
      const scale = weight / lengthAt(areas, at);
      for (let axis = at; axis < at + 3; axis++) this.pastNormals[axis] += scale * areas[axis];
    }
  }

  private measureAreas(shape: Float64Array): Float64Array {
    const { areas } = this;
    const { triangles } = this.cloth.mesh;
    areas.fill(0);
    for (let corner = 0; corner < triangles.length; corner += 3) {
      const a = 3 * triangles[corner];
      const b = 3 * triangles[corner + 1];
      const c = 3 * triangles[corner + 2];
      for (let axis = 0, next = 1, last = 2; axis < 3; next = last, last = axis++) {
        const part =
          ((shape[b + next] - shape[a + next]) * (shape[c + last] - shape[a + last]) -
            (shape[b + last] - shape[a + last]) * (shape[c + next] - shape[a + next])) /
          6;
        areas[a + axis] += part;
        areas[b + axis] += part;
        areas[c + axis] += part;
      }
    }
    return areas;
  }
}
