import type { Scene } from '../../core/scene/schema.ts';

export const NOTHING_HOLDS =
  'Nothing holds the cloth, so it would only fall. Add a grasp, a floor or an obstacle in Cloth.';

export function wouldOnlyFall({ grasps, obstacles, sequences }: Scene): boolean {
  return grasps.length + obstacles.length === 0 && sequences.some(({ recording }) => !recording);
}
