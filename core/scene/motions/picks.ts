// Motions in which one gripper goes to the cloth where it lies, as a robot with a camera does.
import { InputError } from '../../errors/input-error.ts';
import { Random } from '../../linalg/random.ts';
import { along, byAxis, length, positionOf, subtract, type Vector3 } from '../../linalg/vector3.ts';
import { vertexAreas } from '../../mesh/measure.ts';
import { graspCenter, type HeldCloth } from '../grasps/grasp-poses.ts';
import {
  AT_REST,
  graspIndex,
  type MotionContext,
  type MotionPath,
  RADIANS_PER_DEGREE,
  smoothstep,
} from './path.ts';
import { type Motion, type MotionOf, type PickKind, PICKS } from './specs.ts';

/** Seconds. */
export const PICK_DURATIONS: Record<PickKind, number> = { crumple: 4, 'random-pick': 3 };
/** Of the cloth's size. */
const SHARES = { height: 0.25, distance: 0.5, stray: 0.1, hover: 0.1, workspace: 0.5 };
/** Of the duration: the gripper has arrived, and closes a little later. */
const ARRIVES = 0.16;
const CLOSES = 0.2;
const MOST_TWIST_DEGREES = 180;
/** m: the cloth is put down this much higher than it was picked up. */
const DROP = 0.02;

interface Waypoint {
  /** Of the duration. */
  readonly share: number;
  readonly at: Vector3;
  /** About the vertical, in radians. */
  readonly yaw?: number;
}

interface Carry {
  readonly waypoints: readonly Waypoint[];
  /** Of the duration. */
  readonly opens: number;
}

interface Hold {
  readonly at: Vector3;
  /** How far the cloth reaches from there, in metres. */
  readonly hangs: number;
}

/** Such a motion's poses are known only once its start is. */
export function isAimed(motion: Motion): motion is MotionOf<PickKind> {
  return PICKS.some((kind) => kind === motion.kind);
}

/** What a motion takes for the values that it is not given. A crumple's height follows its hold. */
export function pickDefaults(
  kind: PickKind,
  clothSize: number,
): { duration: number; distance: number; height: number } {
  return {
    duration: PICK_DURATIONS[kind],
    distance: clothSize * (kind === 'crumple' ? SHARES.stray : SHARES.distance),
    height: clothSize * SHARES.height,
  };
}

const raised = (point: Vector3, height: number): Vector3 => along(point, [0, 0, 1], height);

function shifted(point: Vector3, distance: number, random: Random): Vector3 {
  const heading = 2 * Math.PI * random.uniform();
  return along(point, [Math.cos(heading), Math.sin(heading), 0], distance);
}

/** A place on the cloth, evenly by area, or the layer that covers it. */
function topVertex(
  { mesh }: HeldCloth,
  shape: Float64Array,
  reach: number,
  random: Random,
): number {
  const areas = vertexAreas(mesh);
  let left = random.uniform() * areas.reduce((sum, area) => sum + area, 0);
  const chosen = Math.max(
    0,
    areas.findIndex((area) => (left -= area) <= 0),
  );
  const [x, y, z] = positionOf(shape, chosen);
  // Rounding must not decide between the vertices of one flat layer.
  let [top, height] = [chosen, z + 1e-3];
  for (let vertex = 0; vertex < areas.length; vertex++) {
    const [otherX, otherY, otherZ] = positionOf(shape, vertex);
    if (otherZ > height && Math.hypot(otherX - x, otherY - y) <= reach)
      [top, height] = [vertex, otherZ];
  }
  return top;
}

/** A plain grasp can take only its own vertices, so it goes to those. */
function chooseHold({ cloth, shape }: MotionContext, index: number, random: Random): Hold {
  const { vertices, reach } = cloth.grasps[index];
  const grasp = {
    name: '',
    vertices: reach === undefined ? vertices : [topVertex(cloth, shape, reach, random)],
  };
  const { positions } = cloth.mesh;
  const atRest = graspCenter(positions, grasp);
  let hangs = 0;
  for (let vertex = 0; 3 * vertex < positions.length; vertex++)
    hangs = Math.max(hangs, length(subtract(positionOf(positions, vertex), atRest)));
  return { at: graspCenter(shape, grasp), hangs };
}

/** Lifts the cloth clear, lowers it with a turn and a sideways stray, and drops it. */
function crumple(
  motion: MotionOf<PickKind>,
  { at, hangs }: Hold,
  { clothCenter, clothSize }: MotionContext,
  random: Random,
): Carry {
  const { height = 1.05 * hangs, distance = pickDefaults(motion.kind, clothSize).distance } =
    motion;
  const middle: Vector3 = [clothCenter[0], clothCenter[1], at[2]];
  const stray = (): Vector3 => shifted(middle, random.uniform() * distance, random);
  const yaw = MOST_TWIST_DEGREES * RADIANS_PER_DEGREE * (2 * random.uniform() - 1);
  const waypoints = [
    { share: 0.6, at: raised(stray(), height) },
    { share: 1, at: raised(stray(), height * (0.2 + 0.3 * random.uniform())), yaw },
  ];
  return { waypoints, opens: 1 };
}

/** Carries the cloth a random way, but keeps it near where it was at rest. */
function place(
  motion: MotionOf<PickKind>,
  { at }: Hold,
  { clothCenter, clothSize }: MotionContext,
  random: Random,
): Carry {
  const usual = pickDefaults(motion.kind, clothSize);
  const { height = usual.height, distance = usual.distance } = motion;
  const middle: Vector3 = [clothCenter[0], clothCenter[1], at[2]];
  const wanted = subtract(shifted(at, distance * (0.4 + 0.6 * random.uniform()), random), middle);
  const farthest = Math.max(SHARES.workspace * clothSize, length(subtract(at, middle)));
  const target = along(middle, wanted, Math.min(1, farthest / length(wanted)));
  const waypoints = [
    { share: 0.4, at: raised(at, height) },
    { share: 0.65, at: raised(target, height) },
    { share: 0.85, at: raised(target, Math.min(DROP, height)) },
    { share: 0.9, at: raised(target, Math.min(DROP, height)) },
    { share: 1, at: raised(target, height) },
  ];
  return { waypoints, opens: 0.88 };
}

/** The other grasps let go, and stay where they are. */
export function pickPath(motion: MotionOf<PickKind>, context: MotionContext): MotionPath {
  const { cloth, restCenters, clothSize } = context;
  if (cloth.grasps.length === 0) throw new InputError(`${context.place}: it needs a grasp.`);
  const firstGripper = cloth.grasps.findIndex(({ reach }) => reach !== undefined);
  const mover =
    motion.grasp === undefined
      ? Math.max(firstGripper, 0)
      : graspIndex(motion.grasp, 'grasp', context);
  const random = Random.forStream(motion.seed, PICKS.indexOf(motion.kind));
  const hold = chooseHold(context, mover, random);
  const carry = (motion.kind === 'crumple' ? crumple : place)(motion, hold, context, random);
  const waypoints: Waypoint[] = [
    { share: 0, at: restCenters[mover] },
    { share: 0.7 * ARRIVES, at: raised(hold.at, SHARES.hover * clothSize) },
    { share: ARRIVES, at: hold.at },
    { share: CLOSES + 0.02, at: hold.at },
    ...carry.waypoints,
  ];
  const duration = motion.duration ?? PICK_DURATIONS[motion.kind];
  return (time, grasp) => {
    if (grasp !== mover) return { ...AT_REST, closed: false };
    const share = Math.min(time / duration, 1);
    const next = waypoints.findIndex((waypoint, at) => at > 0 && waypoint.share >= share);
    const [from, to] = [waypoints[next - 1], waypoints[next]];
    const eased = smoothstep((share - from.share) / (to.share - from.share));
    const blend = (a: number = 0, b: number = 0): number => a + eased * (b - a);
    return {
      offset: byAxis((axis) => blend(from.at[axis], to.at[axis]) - restCenters[mover][axis]),
      rotation: [0, 0, blend(from.yaw, to.yaw)],
      closed: share >= CLOSES && share < carry.opens,
    };
  };
}
