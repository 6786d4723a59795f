// How much extra data to make, and on which mesh. Work is counted in the solver's iterations, and
// not by the clock, so that one seed gives one model on any machine and under any load.
import { vertexCount } from '../../../mesh/triangle-mesh.ts';
import type { Cloth } from '../../../scene/cloth.ts';
import type { TrainingSettings } from '../../settings.ts';

/** A user with fewer frames needs as many extra ones as a user with this many. */
const FEWEST_FRAMES = 2500;
const MOST_FRAMES = 400_000;
/** 17 × 17. A coarser mesh behaves too differently to learn from. */
const FEWEST_VERTICES = 289;
/** A frame's cost grows with about this power of the number of vertices. */
const COST_POWER = 1.5;
/** Of the budget, where there is a coarser mesh. */
const FINE_SHARE = 1 / 3;

/** About the processor time of one iteration of the solver, on a recent desktop core. */
export function secondsPerIteration({ mesh, obstacles, selfCollision }: Cloth): number {
  const contact = selfCollision ? 3 : obstacles.length > 0 ? 2 : 1;
  return 3.5e-7 * contact * vertexCount(mesh);
}

export function wantedFrames(settings: TrainingSettings, givenFrames: number): number {
  return Math.min(settings['data.multiple'] * Math.max(givenFrames, FEWEST_FRAMES), MOST_FRAMES);
}

/** What may be spent on one mesh. */
export interface Allowance {
  readonly frames: number;
  readonly seconds: number;
  /** Until motions have been simulated on it. */
  readonly secondsPerFrame: number;
}

/** The size of a mesh on which the frames can be afforded. Undefined where the cloth's own will do. */
export function coarserVertices(vertices: number, whole: Allowance): number | undefined {
  const affordable = whole.seconds / (whole.frames * whole.secondsPerFrame);
  if (affordable >= 0.5 || vertices < 3 * FEWEST_VERTICES) return undefined;
  const wanted = vertices * ((1 - FINE_SHARE) * affordable) ** (1 / COST_POWER);
  return Math.round(Math.max(Math.min(wanted, vertices / 3), FEWEST_VERTICES));
}

/** For the cloth's own mesh, and for one with this share of its vertices. */
export function divided(whole: Allowance, share: number): [fine: Allowance, coarse: Allowance] {
  return [
    { ...whole, seconds: FINE_SHARE * whole.seconds },
    {
      frames: whole.frames,
      seconds: (1 - FINE_SHARE) * whole.seconds,
      secondsPerFrame: whole.secondsPerFrame * share ** COST_POWER,
    },
  ];
}

export interface Spending {
  readonly frames: number;
  readonly seconds: number;
}

/** How many more motions bring the spending up to this share of the allowance, and about their cost. */
export function motionsLeft(
  allowance: Allowance,
  share: number,
  spent: readonly Spending[],
  usualFrames: number,
): { count: number; seconds: number } {
  const [frames, seconds] = (['frames', 'seconds'] as const).map((key) =>
    spent.reduce((sum, one) => sum + one[key], 0),
  );
  // The estimate counts as one motion.
  const length = (frames + usualFrames) / (spent.length + 1);
  const cost = (seconds + usualFrames * allowance.secondsPerFrame) / (spent.length + 1);
  const count = Math.min(
    (share * allowance.frames - frames) / Math.max(length, usualFrames / 2),
    (share * allowance.seconds - seconds) / cost,
  );
  const whole = Math.max(Math.round(count), 0);
  return { count: whole, seconds: whole * cost };
}
