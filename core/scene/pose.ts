/**
 * A pose is a centre's position in the world (x, y, z), then the rotation about that centre as a
 * unit quaternion (x, y, z, w). A grasp's centre is that of its vertices, and its rotation is from
 * the rest shape.
 */
export const POSE_SIZE = 7;

/** Moves in a straight line, and turns the short way round by normalised linear interpolation. */
export function poseBetween(
  from: ArrayLike<number>,
  to: ArrayLike<number>,
  share: number,
): number[] {
  const sign = from[3] * to[3] + from[4] * to[4] + from[5] * to[5] + from[6] * to[6] < 0 ? -1 : 1;
  const pose = Array.from(from, (part, at) => part + share * ((at < 3 ? 1 : sign) * to[at] - part));
  const size = Math.hypot(...pose.slice(3));
  return pose.map((part, at) => (at < 3 ? part : part / size));
}
