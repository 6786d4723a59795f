import { type Point, toMillimetre, type Vector3 } from '../linalg/vector3.ts';

/** What a check found in a sequence's frames. It holds no name, so it outlasts a renaming. */
export interface Finding {
  /** For programs, such as "penetration". The manual's page on health lists them. */
  readonly kind: string;
  /** The frame that shows it best. */
  readonly frame: number;
  /** Where it is in that frame, in metres. An unconverged frame has its cloth's centre. */
  readonly place: Vector3;
  /** What is wrong, and what to do about it. With a `grasp`, it goes on from that grasp's name. */
  readonly message: string;
  readonly grasp?: number;
  /** It is what the scene asked for, and only worth knowing. */
  readonly isNote?: boolean;
}

export interface Problem extends Pick<Finding, 'kind' | 'frame' | 'place'> {
  readonly sequence: string;
  /** Whole sentences. */
  readonly message: string;
}

export interface Health {
  /** Reasons not to trust the frames. */
  readonly problems: readonly Problem[];
  /** These leave a sequence sound. */
  readonly notes: readonly Problem[];
}

export function healthOf(
  sequence: string,
  findings: readonly Finding[],
  grasps: readonly { readonly name: string }[],
): Health {
  const named = ({ kind, frame, place, message, grasp }: Finding): Problem => ({
    sequence,
    kind,
    frame,
    message: grasp === undefined ? message : `The grasp "${grasps.at(grasp)?.name}" ${message}`,
    place,
  });
  return {
    problems: findings.filter(({ isNote }) => !isNote).map(named),
    notes: findings.filter(({ isNote }) => isNote).map(named),
  };
}

export function describePlace(place: Point): string {
  return `(${toMillimetre(place).join(', ')})`;
}

export function describeFrames(count: number): string {
  return count === 1 ? '1 frame' : `${count} frames`;
}
