// A person and a robot hold a sheet by its corners: the scene of the robot tasks, and its motions.
import { Random } from '../linalg/random.ts';
import { toFourDecimals } from '../linalg/rounding.ts';
import { along, byAxis, length, subtract, type Vector3 } from '../linalg/vector3.ts';
import { keyedPath } from '../scene/motions/keyframes.ts';
import { type Keyframe, parseScene, type Scene, type SequenceSpec } from '../scene/schema.ts';

export const ROBOT_TASKS = ['flat', 'twisted', 'bent'] as const;
export type RobotTask = (typeof ROBOT_TASKS)[number];

/** The grasps, in this order. Each gripper faces the hand at its own place in the list. */
export const HANDS = ['left-hand', 'right-hand'];
export const GRIPPERS = ['left-gripper', 'right-gripper'];

export const ROBOT_FRAME_RATE = 30;
/** m/s, for each gripper. No hand is faster, so the limit never keeps a robot from copying them. */
export const SPEED_LIMIT = 0.5;
/** Seconds in which the grippers take up their stance. */
const APPROACH = 1.5;
/** Seconds from rest until the cloth has settled in its target shape, and an episode starts. */
export const LEAD_IN = 5;

/** The size at which the tasks are reported, and are shown as examples. */
export const FULL_SIZE = { resolution: 33, sequences: 7, sequenceSeconds: 8, episodeSeconds: 6 };

const SIZE = 0.6;
/** The grippers' offsets from rest that give each target shape. The hands stay where they are. */
const STANCES: Record<RobotTask, readonly Vector3[]> = {
  flat: [
    [0, 0, 0],
    [0, 0, 0],
  ],
  // The robot's edge is rolled by 60°, and comes as much nearer as the sides need.
  twisted: [
    [0.15, -0.08, 0.26],
    [-0.15, -0.08, -0.26],
  ],
  bent: [
    [0, -0.2, 0],
    [0, -0.2, 0],
  ],
};

/** The most that both hands stray together, and each on its own, in metres along x, y and z. */
const BOTH_HANDS: Vector3 = [0.08, 0.04, 0.08];
const ONE_HAND: Vector3 = [0.008, 0.03, 0.04];
/** The same for the grippers of a training sequence, from where copying would put them. */
const BOTH_GRIPPERS: Vector3 = [0.07, 0.025, 0.04];
const ONE_GRIPPER: Vector3 = [0.012, 0.015, 0.03];
/** A smooth move's top speed, over its mean. */
const PEAK_SPEED = 1.5;

/** Where two grasps are, as offsets from their stance, so many seconds into a motion. */
export interface Waypoint {
  readonly time: number;
  readonly offsets: readonly Vector3[];
}

const AT_STANCE: Waypoint = { time: 0, offsets: STANCES.flat };

function scatter(random: Random, both: Vector3, one: Vector3): Vector3[] {
  const within = (most: Vector3): Vector3 =>
    byAxis((axis) => most[axis] * (2 * random.uniform() - 1));
  const shared = within(both);
  return [within(one), within(one)].map((single) => along(shared, single));
}

/** A person's hands reach for one random place after another, for at least so many seconds. */
export function handWaypoints(seed: number, seconds: number): Waypoint[] {
  const random = Random.forStream(seed, 0);
  const waypoints: Waypoint[] = [];
  for (let last = AT_STANCE; last.time < seconds; waypoints.push(last)) {
    const offsets = scatter(random, BOTH_HANDS, ONE_HAND);
    const reaches = last.offsets.map((from, hand) => length(subtract(offsets[hand], from)));
    const shortest = (PEAK_SPEED * Math.max(...reaches)) / SPEED_LIMIT;
    const duration = Math.max(0.5 + 0.6 * random.uniform(), shortest);
    last = { time: last.time + Math.ceil(10 * duration) / 10, offsets };
  }
  return waypoints;
}

/** Grippers that stray at random from copying the hands, which shows a model what each move does. */
function exploringWaypoints(seed: number, hands: readonly Waypoint[]): Waypoint[] {
  const random = Random.forStream(seed, 1);
  const paths = HANDS.map((name, hand) =>
    keyedPath(
      hands.map(({ time, offsets }) => ({
        time,
        offset: offsets[hand],
        easing: 'smooth',
        place: name,
      })),
      name,
    ),
  );
  const waypoints: Waypoint[] = [];
  for (let time = 0; time < hands[hands.length - 1].time;) {
    time += (3 + random.integer(5)) / 10;
    const boldness = random.uniform();
    const offsets = scatter(random, BOTH_GRIPPERS, ONE_GRIPPER).map((stray, at) =>
      byAxis((axis) => paths[at](time).offset[axis] + boldness * stray[axis]),
    );
    waypoints.push({ time, offsets });
  }
  return waypoints;
}

export interface RobotMotion {
  readonly seconds: number;
  readonly hands: readonly Waypoint[];
  readonly grippers: readonly Waypoint[];
  /** Of the grippers' moves. */
  readonly easing?: Keyframe['easing'];
  /** When the motion starts. `LEAD_IN` unless given. */
  readonly start?: number;
}

/** The grippers take up the task's stance and wait, and then all four grasps follow the motion. */
export function robotSequence(
  task: RobotTask,
  { name, role }: Pick<SequenceSpec, 'name' | 'role'>,
  { seconds, hands, grippers, easing = 'smooth', start = LEAD_IN }: RobotMotion,
): SequenceSpec {
  const keysOf = (
    names: readonly string[],
    stance: readonly Vector3[],
    waypoints: readonly Waypoint[],
    easing: Keyframe['easing'],
  ): Keyframe[] =>
    [AT_STANCE, ...waypoints].flatMap(({ time, offsets }) =>
      names.map((grasp, at) => ({
        grasp,
        time: toFourDecimals(start + time),
        offset: byAxis((axis) => toFourDecimals(stance[at][axis] + offsets[at][axis])),
        easing,
      })),
    );
  const approach = GRIPPERS.map((grasp, at): Keyframe => ({
    grasp,
    time: APPROACH,
    offset: STANCES[task][at],
    easing: 'smooth',
  }));
  const keys = [
    ...keysOf(HANDS, AT_STANCE.offsets, hands, 'smooth'),
    ...approach,
    ...keysOf(GRIPPERS, STANCES[task], grippers, easing),
  ];
  const frames = Math.round((start + seconds) * ROBOT_FRAME_RATE) + 1;
  return { name, role, frames, motion: { kind: 'keyframes', keys } };
}

/** Their hands have seeds from here up, far from any episode's. */
const FIRST_TRAINING_SEED = 1_000_000;

/** Every third waits for the cloth to settle, as an episode does. */
export function trainingSequences(task: RobotTask, count: number, seconds: number): SequenceSpec[] {
  return Array.from({ length: count }, (_, at) => {
    const hands = handWaypoints(FIRST_TRAINING_SEED + at, seconds);
    const grippers = exploringWaypoints(FIRST_TRAINING_SEED + at, hands);
    const start = at % 3 === 0 ? LEAD_IN : APPROACH + 0.1;
    const name = `explore-${String(at + 1).padStart(2, '0')}`;
    return robotSequence(task, { name, role: 'train' }, { seconds, hands, grippers, start });
  });
}

export function robotScene(resolution: number, sequences: readonly SequenceSpec[] = []): Scene {
  const corners = [0, resolution - 1, resolution * (resolution - 1), resolution ** 2 - 1];
  return parseScene({
    mesh: { kind: 'sheet', resolution, size: SIZE },
    // Stiffened: plain cotton crumples when twisted, and has no one shape to keep.
    material: { fabric: 'cotton', bend: 1e-3, damping: 2 },
    frameRate: ROBOT_FRAME_RATE,
    grasps: [...HANDS, ...GRIPPERS].map((name, at) => ({
      name,
      vertices: [corners[at]],
      ...(HANDS.includes(name) && { hand: true }),
    })),
    sequences,
  });
}
