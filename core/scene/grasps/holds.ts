// What the grasps hold in the frames of a finished sequence.
import type { Grasp } from '../cloth.ts';
import { type GraspTrack, type HeldCloth, posesAt } from './grasp-poses.ts';
import { closedAt } from './grips.ts';
import { takesNearest, Takings } from './takings.ts';

export interface HeldSequence {
  readonly track: GraspTrack;
  /** Present where it begins at a frame of another. */
  readonly start?: object;
}

/** From `frame` until the next of these, each grasp holds these vertices. An open one has none. */
export interface Holds {
  readonly frame: number;
  readonly vertices: readonly (readonly number[])[];
}

/**
 * Takes what the simulator took. Call it for each frame in turn, with a way to get the shape of the
 * frame before, or of frame 0 itself. It gives the same object for as long as nothing changes.
 */
export function followHolds(
  cloth: HeldCloth,
  { track, start }: HeldSequence,
): (frame: number, previous: () => Float64Array) => Holds {
  const takings = new Takings(cloth);
  if (!start) takings.reset();
  let last: { flags: string; holds: Holds } | undefined;
  return (frame, previous) => {
    // Without a start of its own, the cloth was held until frame 0, and that frame changes nothing.
    const closed = frame > 0 || start ? closedAt(track, frame) : undefined;
    const flags = cloth.grasps.map((_, at) => closed?.[at] ?? 1);
    if (last?.flags === flags.join()) return last.holds;
    takings.follow(closed, posesAt(track, Math.max(frame - 1, 0)), previous);
    const vertices = takings.grasps(closed).map((grasp, at) => (flags[at] ? grasp.vertices : []));
    last = { flags: flags.join(), holds: { frame, vertices } };
    return last.holds;
  };
}

/** Reads only the frames after which a gripper closes. */
export function holdsOf(
  cloth: HeldCloth,
  sequence: HeldSequence,
  shapeAt: (frame: number) => Float64Array,
): Holds[] {
  const holdsAt = followHolds(cloth, sequence);
  const all = Array.from({ length: sequence.track.frameCount }, (_, frame) =>
    holdsAt(frame, () => shapeAt(Math.max(frame - 1, 0))),
  );
  return [...new Set(all)];
}

/** The first time that a gripper takes whatever is near it, which need not be its own vertices. */
export function firstTaking(
  grasps: readonly Grasp[],
  { track, start }: HeldSequence,
): { grasp: Grasp; frame: number } | undefined {
  if (!grasps.some(takesNearest)) return undefined;
  const isClosed = (frame: number, grasp: number): boolean => closedAt(track, frame)?.[grasp] !== 0;
  for (let frame = start ? 0 : 2; frame < track.frameCount; frame++) {
    const grasp = grasps.find(
      (one, at) =>
        takesNearest(one) && isClosed(frame, at) && (frame === 0 || !isClosed(frame - 1, at)),
    );
    if (grasp) return { grasp, frame };
  }
  return undefined;
}
