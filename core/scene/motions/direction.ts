import { type GraspTrack, type HeldCloth, HeldVertices, posesAt } from '../grasps/grasp-poses.ts';

/** '+turn' is anticlockwise about Z, seen from above. */
export const DIRECTIONS = ['+x', '-x', '+y', '-y', '+z', '-z', '+turn', '-turn', 'still'] as const;
export type Direction = (typeof DIRECTIONS)[number];

/** A step is none if it is under this share of the sequence's mean step, or under a micrometre. */
const STILL_SHARE = 0.02;
const STILL_METRES = 1e-6;
/** One of two grasps moving alone is as much a turn as a shift. Rounding must not decide which. */
const TIE = 1 + 1e-6;

/** How the held vertices moved in one frame, all in metres. */
interface Step {
  /** Their centre's shift along X, Y and Z, and their root-mean-square travel around it about Z. */
  readonly parts: readonly number[];
  /** Their root-mean-square travel, of any kind. */
  readonly travel: number;
}

const NO_STEP: Step = { parts: [0, 0, 0, 0], travel: 0 };

/**
 * For each frame, the way that the held vertices mostly moved since the frame before. Frame 0 is
 * 'still', and so is a frame with neither a shift nor a turn about Z, as when two grasps only pull
 * apart. Open grasps are left out.
 */
export function motionDirections(track: GraspTrack, cloth: HeldCloth): Direction[] {
  const held = new HeldVertices(cloth);
  const graspOf = cloth.grasps.flatMap((grasp, at) => grasp.vertices.map(() => at));
  const holds = (frame: number, grasp: number): boolean =>
    track.closed?.[frame * track.graspCount + grasp] !== 0;
  const steps = Array.from({ length: track.frameCount }, (_, frame) => {
    if (frame === 0) return NO_STEP;
    const vertices = graspOf.flatMap((grasp, at) =>
      holds(frame - 1, grasp) && holds(frame, grasp) ? [at] : [],
    );
    const [before, after] = [frame - 1, frame].map((at) => held.targets(posesAt(track, at)));
    return vertices.length > 0 ? stepBetween(before, after, vertices) : NO_STEP;
  });
  const meanTravel = steps.reduce((sum, { travel }) => sum + travel, 0) / steps.length;
  const least = Math.max(STILL_SHARE * meanTravel, STILL_METRES);
  return steps.map(({ parts }) => largestPart(parts, least));
}

function stepBetween(before: Float64Array, after: Float64Array, vertices: number[]): Step {
  const mean = (term: (at: number) => number): number =>
    vertices.reduce((sum, vertex) => sum + term(3 * vertex), 0) / vertices.length;
  const moved = (at: number): number => after[at] - before[at];
  const midway = (at: number): number => (after[at] + before[at]) / 2;
  const shift = [0, 1, 2].map((axis) => mean((at) => moved(at + axis)));
  const [centerX, centerY] = [0, 1].map((axis) => mean((at) => midway(at + axis)));
  const x = (at: number): number => midway(at) - centerX;
  const y = (at: number): number => midway(at + 1) - centerY;
  // The least-squares angle is moment / radius², and the travel is that angle times the radius.
  const radius = Math.sqrt(mean((at) => x(at) ** 2 + y(at) ** 2));
  const moment = mean((at) => x(at) * moved(at + 1) - y(at) * moved(at));
  return {
    parts: [...shift, radius > STILL_METRES ? moment / radius : 0],
    travel: Math.sqrt(mean((at) => moved(at) ** 2 + moved(at + 1) ** 2 + moved(at + 2) ** 2)),
  };
}

function largestPart(parts: readonly number[], least: number): Direction {
  let direction: Direction = 'still';
  let largest = least;
  for (const [at, part] of parts.entries()) {
    if (Math.abs(part) <= largest * TIE) continue;
    largest = Math.abs(part);
    direction = DIRECTIONS[2 * at + Number(part < 0)];
  }
  return direction;
}
