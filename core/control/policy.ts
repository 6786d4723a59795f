import { ROBOT_FRAME_RATE, SPEED_LIMIT } from '../examples/robot-scene.ts';
import { quaternionOf, rotated } from '../linalg/quaternion.ts';
import { along, centroid, type Point, positionOf, subtract } from '../linalg/vector3.ts';
import { POSE_SIZE } from '../runtime/index.ts';

/** Both hands or both grippers, as offsets from their stance in metres: [grasp, 3]. */
export type Pair = Float64Array;
export const PAIR_SIZE = 6;

/**
 * Called once a frame with where the hands are now, and where the grippers were left by the frame
 * before. It says where they should go, and they get as near as the speed limit lets them. In a
 * closed loop it is also given the task's markers at the end of the frame before, as [marker, 3].
 */
export type Policy = (hands: Pair, grippers: Pair, markers?: Float64Array) => Pair;

export const holdStill: Policy = () => new Float64Array(PAIR_SIZE);

/** Each gripper takes the displacement of the hand that it faces, with no delay. */
export const copyHands: Policy = (hands) => hands;

/**
 * The grippers move as if fixed to one rigid body with the hands. It shifts with the hands' midpoint,
 * and turns about the vertical with the line between them.
 */
export function followRigidly(stance: Float64Array): Policy {
  const [left, right, ...grippers] = [0, 1, 2, 3].map((at) => positionOf(stance, at, POSE_SIZE));
  const heading = ([x, y]: Point): number => Math.atan2(y, x);
  return (hands) => {
    const moved = [left, right].map((place, hand) => along(place, positionOf(hands, hand)));
    const yaw = heading(subtract(moved[1], moved[0])) - heading(subtract(right, left));
    const turn = quaternionOf([0, 0, yaw]);
    const [from, to] = [centroid([left, right]), centroid(moved)];
    return Float64Array.from(
      grippers.flatMap((place) => subtract(along(to, rotated(turn, subtract(place, from))), place)),
    );
  };
}

const LONGEST_MOVE = SPEED_LIMIT / ROBOT_FRAME_RATE;

/** Moves `grippers` one frame's way towards `wanted`. */
export function moveGrippers(grippers: Pair, wanted: Pair): void {
  for (let first = 0; first < PAIR_SIZE; first += 3) {
    let squared = 0;
    for (let at = first; at < first + 3; at++) squared += (wanted[at] - grippers[at]) ** 2;
    const share = Math.min(1, LONGEST_MOVE / Math.sqrt(squared));
    for (let at = first; at < first + 3; at++) grippers[at] += share * (wanted[at] - grippers[at]);
  }
}

/** Writes the poses of all four grasps. */
export function writePoses(
  stance: Float64Array,
  hands: Pair,
  grippers: Pair,
  out: Float64Array,
): Float64Array {
  out.set(stance);
  for (let at = 0; at < PAIR_SIZE; at++) {
    const place = POSE_SIZE * Math.floor(at / 3) + (at % 3);
    out[place] += hands[at];
    out[2 * POSE_SIZE + place] += grippers[at];
  }
  return out;
}

/** The pair that starts at grasp `first` of these poses. */
export function readPair(stance: Float64Array, poses: Float64Array, first: number): Pair {
  return Float64Array.from({ length: PAIR_SIZE }, (_, at) => {
    const place = POSE_SIZE * (first + Math.floor(at / 3)) + (at % 3);
    return poses[place] - stance[place];
  });
}
