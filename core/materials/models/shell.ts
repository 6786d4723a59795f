import type { MaterialModel } from '../material-model.ts';
import { flatTriangles } from './flat-triangle.ts';
import { plateBending } from './plate-bending.ts';
import { tensionField } from './tension-field.ts';

/** An orthotropic shell that does not lock: a tension-field membrane and a mixed plate element. */
export const shell: MaterialModel = {
  title: 'Woven shell',
  bendUnit: 'N·m',
  typicalBend: 1e-5,
  unusedParameters: ['poisson'],
  elasticity(rest, material) {
    const flat = flatTriangles(rest.mesh, rest.warp);
    const rigidities = { warp: material.bend, weft: material.weftBend ?? material.bend };
    return {
      stretch: tensionField(rest.mesh, flat, material),
      ...plateBending(rest, flat, rigidities),
    };
  },
};
