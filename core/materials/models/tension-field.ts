// The membrane that is stiff in tension and soft in compression. Its kernel has the same name.
import type { EnergyTerm } from '../../kernels/energy.ts';
import type { TriangleMesh } from '../../mesh/triangle-mesh.ts';
import { GRAVITY, type MaterialParameters } from '../parameters.ts';
import type { FlatTriangle } from './flat-triangle.ts';

/** The soft modulus, over rigidity / edge². Far more would lock, and far less would shrink and not fold. */
const SOFT_OVER_BENDING = 100;
/** m: finer meshes keep the soft modulus of this edge, so that they all model one material. */
const FINEST_EDGE = 0.015;
/** The least soft modulus, over the weight of one triangle's height of cloth. */
const SOFT_OVER_WEIGHT = 20;
/** The modulus that `internalDamping` acts on. Much less lets slack threads rattle, and the full one would lock. */
const VISCOUS_OVER_SOFT = 30;

/**
 * N/m: the stiffness in compression. The edges of a bent mesh are chords, and so shorter than the
 * cloth that they span. A membrane that resists this cannot bend freely, which is membrane locking.
 */
function softModulus({ density, bend, weftBend = bend }: MaterialParameters, edge: number): number {
  return Math.max(
    (SOFT_OVER_BENDING * Math.sqrt(bend * weftBend)) / Math.max(edge, FINEST_EDGE) ** 2,
    SOFT_OVER_WEIGHT * density * GRAVITY * edge,
  );
}

export function tensionField(
  mesh: TriangleMesh,
  flat: readonly FlatTriangle[],
  material: MaterialParameters,
): EnergyTerm {
  const { stretch, weftStretch = stretch, shear = Infinity } = material;
  // A trellis that is pulled along its bias is four times as stiff as it is in shear.
  const bias = Math.min(stretch, weftStretch, 4 * shear);
  const parameters = flat.flatMap(({ sides: [ab, , ca], area }) => {
    const soft = Math.min(bias, softModulus(material, Math.sqrt((4 * area) / Math.sqrt(3))));
    const inverse = [-ca[1], -ab[1], ca[0], ab[0]].map((part) => part / (2 * area));
    const moduli = [
      soft,
      bias - soft,
      stretch - bias,
      weftStretch - bias,
      Math.min(stretch, weftStretch, VISCOUS_OVER_SOFT * soft),
    ];
    return [...inverse, ...moduli.map((modulus) => area * modulus), 0, 0, 0];
  });
  return { kind: 'tensionField', vertices: mesh.triangles, parameters: [0, ...parameters] };
}
