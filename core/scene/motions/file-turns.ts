// How a table turns a grasp.
import { InputError } from '../../errors/input-error.ts';
import {
  composed,
  conjugate,
  quaternionOf,
  rotationVectorOf,
  withSignOf,
} from '../../linalg/quaternion.ts';
import { length, positionOf } from '../../linalg/vector3.ts';
import { toWorld } from '../axes.ts';
import type { Warn } from '../warnings.ts';
import { turnColumns } from './file-columns.ts';
import type { GraspTable, LoggedGrasp } from './file-table.ts';
import { RADIANS_PER_DEGREE } from './path.ts';
import type { MotionOf } from './specs.ts';

const NO_TURN = [0, 0, 0, 1];
const START_SLACK_DEGREES = 1;
/** Rounding leaves a quaternion's length much nearer to 1 than this. */
const NORM_SLACK = 0.05;
/** Radians. Robots keep a rotation vector within one full turn. */
const LONGEST_VECTOR = 2 * Math.PI + 0.01;

/** Unit quaternions, in the file's axes. */
function orientations(
  table: GraspTable,
  { name, columns, at }: LoggedGrasp,
  warn?: Warn,
): number[][] {
  const parts = table.values.map((row) => row.slice(at.turn, at.gripper));
  const sizes = parts.map((part) => Math.hypot(...part));
  const subject = columns.quaternion ? 'quaternion' : 'rotation vector';
  const describe = (row: number): string =>
    `${table.path}: line ${table.lines[row]}: the ${subject} of "${name}" has a length of ` +
    `${Number(sizes[row].toPrecision(3))}`;
  const doubt = (isDoubtful: (size: number) => boolean, advice: string): void => {
    const row = sizes.findIndex(isDoubtful);
    if (row >= 0) warn?.({ kind: 'doubtful-rotation', message: `${describe(row)}. ${advice}` });
  };
  if (!columns.quaternion) {
    doubt(
      (size) => size > LONGEST_VECTOR,
      'It is read in radians. Check that it is not in degrees.',
    );
    return parts.map((part) => quaternionOf(positionOf(part, 0)));
  }
  const lost = sizes.findIndex((size) => size === 0 || size === Infinity);
  if (lost >= 0) throw new InputError(`${describe(lost)}, so it is not a rotation.`);
  doubt(
    (size) => Math.abs(size - 1) > NORM_SLACK,
    'It is scaled to 1. Check that these are the right columns.',
  );
  return parts.map((part, row) => part.map((value) => value / sizes[row]));
}

/** For each row, a unit quaternion. Undefined where the motion names no rotation. */
export function orientationsInWorld(
  table: GraspTable,
  grasp: LoggedGrasp,
  up: 'y' | 'z',
  warn?: Warn,
): number[][] | undefined {
  if (turnColumns(grasp.columns).length === 0) return undefined;
  // A change of axes moves a rotation's axis and leaves its angle.
  return orientations(table, grasp, warn).map((turn) => [
    ...toWorld(positionOf(turn, 0), { scale: 1, up }),
    turn[3],
  ]);
}

/**
 * For each row, the grasp's turn from rest in the world's axes, as a unit quaternion whose sign
 * follows on from the row before. Undefined where the motion names no rotation.
 */
export function loggedTurns(
  table: GraspTable,
  grasp: LoggedGrasp,
  { up, relative }: MotionOf<'file'>,
  warn?: Warn,
): number[][] | undefined {
  const inWorld = orientationsInWorld(table, grasp, up, warn);
  if (!inWorld) return undefined;
  const degrees = length(rotationVectorOf(withSignOf(NO_TURN, inWorld[0]))) / RADIANS_PER_DEGREE;
  if (!relative && degrees > START_SLACK_DEGREES) {
    throw new InputError(
      `${table.path}: line ${table.lines[0]}: "${grasp.name}" starts turned by ` +
        `${Number(degrees.toPrecision(3))}°, but a grasp starts at rest. Check the order of the ` +
        'columns, or set "relative": true.',
    );
  }
  const undoStart = relative ? conjugate(inWorld[0]) : NO_TURN;
  let previous = NO_TURN;
  return inWorld.map((turn) => (previous = withSignOf(previous, composed(undoStart, turn))));
}
