import type { Check } from './check.ts';
import { distantGrasp } from './checks/distant-grasp.ts';
import { emptyGrasp } from './checks/empty-grasp.ts';
import { fellAway } from './checks/fell-away.ts';
import { graspInObstacle } from './checks/grasp-in-obstacle.ts';
import { neverRests } from './checks/never-rests.ts';
import { overstretch } from './checks/overstretch.ts';
import { penetration } from './checks/penetration.ts';
import { selfIntersection } from './checks/self-intersection.ts';
import { unconverged } from './checks/unconverged.ts';

/** Raise it with any change to what the checks find, so that stored frames are checked again. */
export const CHECKS_VERSION = 1;

/** Causes come before their effects, and findings are listed in this order. */
export const CHECKS: readonly Check[] = [
  graspInObstacle,
  distantGrasp,
  emptyGrasp,
  penetration,
  selfIntersection,
  overstretch,
  fellAway,
  neverRests,
  unconverged,
];
