// From what a ruler and a kitchen scale can measure to the shell's parameters.
import { TOE_STRAIN } from '../kernels/shell-constants.ts';
import { GRAVITY } from './parameters.ts';

/** A strip that is hung with a mass. Lengths are metres, and the mass is in kg. */
export interface StretchTest {
  readonly width: number;
  readonly length: number;
  readonly mass: number;
  readonly extension: number;
}

/**
 * Cusick's drape coefficient of the shell model, against its bending length in metres: the middle of
 * what discs with edges from 5 to 15 mm give. Weight and stretch stiffness hardly enter otherwise.
 */
const DRAPE_CURVE: readonly (readonly [drape: number, bendingLength: number])[] = [
  [0.15, 0.0111],
  [0.19, 0.012],
  [0.235, 0.013],
  [0.28, 0.0145],
  [0.345, 0.016],
  [0.43, 0.0175],
  [0.5, 0.019],
  [0.605, 0.022],
  [0.712, 0.026],
  [0.86, 0.032],
  [0.95, 0.04],
  [0.98, 0.051],
];

export const DRAPE_RANGE = {
  least: DRAPE_CURVE[0][0],
  most: DRAPE_CURVE[DRAPE_CURVE.length - 1][0],
};

/** Peirce (1930): the rigidity in N·m of a cloth whose bending length is this many metres. */
export function rigidityOf(bendingLength: number, density: number): number {
  // The result is hashed, and a power may round differently on another machine.
  return density * GRAVITY * bendingLength * bendingLength * bendingLength;
}

export function bendingLengthOfDrape(drape: number): number {
  const after = Math.max(
    1,
    DRAPE_CURVE.findIndex(([known]) => known >= drape),
  );
  const [[lower, shorter], [upper, longer]] = [DRAPE_CURVE[after - 1], DRAPE_CURVE[after]];
  return shorter + ((longer - shorter) * (drape - lower)) / (upper - lower);
}

/** The stiffness in N/m with which the shell's membrane, toe included, gives this extension. */
export function stiffnessOf({ width, length, mass, extension }: StretchTest): number {
  const ratio = 1 + extension / length;
  const strain = (ratio * ratio - 1) / 2;
  const stress = (mass * GRAVITY) / (width * ratio);
  return (
    stress / (strain < TOE_STRAIN ? (strain * strain) / (2 * TOE_STRAIN) : strain - TOE_STRAIN / 2)
  );
}
