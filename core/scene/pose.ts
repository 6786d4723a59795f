/**
 * A pose is a centre's position in the world (x, y, z), then the rotation about that centre as a
 * unit quaternion (x, y, z, w). A grasp's centre is that of its vertices, and its rotation is from
 * the rest shape.
 */
export const POSE_SIZE = 7;
