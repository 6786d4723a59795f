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

/** Takes what the simulator took, from the frames that it made. Only a few of them are read. */
export function holdsOf(
  cloth: HeldCloth,
  { track, start }: HeldSequence,
  shapeAt: (frame: number) => Float64Array,
): Holds[] {
  const takings = new Takings(cloth);
  if (!start) takings.reset();
  const all: Holds[] = [];
  let lastFlags: string | undefined;
  for (let frame = 0; frame < track.frameCount; frame++) {
    // Without a start of its own, the cloth was held until frame 0, and that frame changes nothing.
    const closed = frame > 0 || start ? closedAt(track, frame) : undefined;
    const flags = cloth.grasps.map((_, at) => closed?.[at] ?? 1);
    if (flags.join() === lastFlags) continue;
    lastFlags = flags.join();
    const before = Math.max(frame - 1, 0);
    takings.follow(closed, posesAt(track, before), () => shapeAt(before));
    const vertices = takings.grasps(closed).map((grasp, at) => (flags[at] ? grasp.vertices : []));
    all.push({ frame, vertices });
  }
  return all;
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
