// Inverse kinematics on the sheet's model, for three sets of held vertices.
import type { Vector3 } from '../linalg/vector3.ts';
import { LearnedCloth } from '../runtime/index.ts';
import type { Trained } from './study.ts';

export interface StudiedPose {
  readonly name: string;
  readonly held: readonly number[];
  readonly positions: readonly number[];
  /** In J, with gravity. */
  readonly startEnergy: number;
  readonly energy: number;
}

/** A place on the sheet, as shares of its sides, and where it is held. */
type Hold = readonly [across: number, down: number, target: Vector3];

const HOLDS: Readonly<Record<string, readonly Hold[]>> = {
  'Two corners, turned': [
    [0, 0, [0.12, -0.25, 0]],
    [1, 0, [0.88, 0.25, 0]],
  ],
  'Two corners and the hem': [
    [0, 0, [0.02, 0, 0]],
    [1, 0, [0.98, 0, 0]],
    [0.5, 1, [0.5, -0.45, -0.8]],
  ],
  'Four corners, twisted': [
    [0, 0, [0.02, 0, 0]],
    [1, 0, [0.98, 0, 0]],
    [0, 1, [0.1, 0.3, -0.92]],
    [1, 1, [0.9, -0.3, -0.92]],
  ],
};

export function studyPoses({ bytes }: Trained, resolution: number): { poses: StudiedPose[] } {
  const cloth = LearnedCloth.load(bytes);
  const step = (share: number): number => Math.round(share * (resolution - 1));
  const poses = Object.entries(HOLDS).map(([name, holds]) => {
    const held = holds.map(([across, down]) => step(down) * resolution + step(across));
    const { positions, startEnergy, energy } = cloth
      .inverseKinematics(held, { gravity: true })
      .solve(holds.flatMap(([, , target]) => target));
    return { name, held, positions: [...positions], startEnergy, energy };
  });
  return { poses };
}
