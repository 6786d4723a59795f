import type { EnergyKernel, EnergyTerm } from '../kernels/energy.ts';
import { hasAir } from '../materials/parameters.ts';
import { vertexAreas } from '../mesh/measure.ts';
import type { Cloth } from '../scene/cloth.ts';
import type { Step } from './step.ts';
import { AIR_DENSITY } from './wind.ts';

const PARAMETERS = 8;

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
    const areas = this.measureAreas(guess);
    for (let at = 0, to = 0; at < areas.length; at += 3, to += PARAMETERS) {
      const area = Math.sqrt(areas[at] ** 2 + areas[at + 1] ** 2 + areas[at + 2] ** 2) + 1e-30;
      let coasted = 0;
      let drifted = 0;
      for (let axis = 0; axis < 3; axis++) {
        const normal = areas[at + axis] / area;
        parameters[to + axis] = normal;
        coasted += normal * (coasting[at + axis] - oneBack[at + axis]);
        drifted += normal * (drift[axis] + lag * (oneBack[at + axis] - twoBack[at + axis]));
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
