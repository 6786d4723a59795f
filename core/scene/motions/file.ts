import { InputError } from '../../errors/input-error.ts';
import { rotationVectorOf, slerp } from '../../linalg/quaternion.ts';
import { byAxis, length, subtract, type Vector3 } from '../../linalg/vector3.ts';
import { toWorld } from '../axes.ts';
import { loggedGrips } from './file-grips.ts';
import { columnWarnings, loadTable } from './file-table.ts';
import { loggedTurns } from './file-turns.ts';
import { intervalAround } from './interval.ts';
import { AT_REST, type MotionContext, type MotionPath } from './path.ts';
import type { MotionOf } from './specs.ts';

/** Of a frame. Files round their times, so a row may fall just beside its frame. */
const TIME_SLACK = 0.05;
/** Of the cloth's size: how far the first row may be from the rest position. */
const START_SLACK = 0.01;

export function framesCovered(seconds: number, frameRate: number): number {
  return Math.floor(seconds * frameRate + TIME_SLACK) + 1;
}

function shownPoint(point: Vector3): string {
  return `(${point.map((part) => Number(part.toFixed(4))).join(', ')})`;
}

export function filePath(motion: MotionOf<'file'>, context: MotionContext): MotionPath {
  const { frames, frameRate, restCenters, warn } = context;
  const table = loadTable(motion, context);
  const { times, values, lines, grasps } = table;
  for (const warning of [...table.warnings, ...columnWarnings(table)]) warn?.(warning);
  const duration = times[times.length - 1];
  const covered = framesCovered(duration, frameRate);
  if (covered < frames) {
    throw new InputError(
      `${motion.path}: its ${Number(duration.toFixed(3))} s cover ${covered} frames at ` +
        `${frameRate} a second, but the sequence asks for ${frames}.`,
    );
  }

  const pointAt = (row: number, grasp: number): Vector3 =>
    toWorld(
      byAxis((axis) => values[row][grasps[grasp].at.position + axis]),
      motion,
    );
  const origins = restCenters.map((rest, grasp) => {
    const start = pointAt(0, grasp);
    if (motion.relative) return start;
    if (length(subtract(start, rest)) <= START_SLACK * context.clothSize) return rest;
    throw new InputError(
      `${motion.path}: line ${lines[0]}: "${context.graspNames[grasp]}" starts at ` +
        `${shownPoint(start)}, but rests at ${shownPoint(rest)}. Check "scale" and "up", or set ` +
        '"relative": true.',
    );
  });
  const turns = grasps.map((grasp) => loggedTurns(table, grasp, motion, warn));
  const grips = grasps.map((grasp) => loggedGrips(table, grasp, warn));

  return (time, grasp) => {
    const { before, after, share } = intervalAround(times, time);
    const [from, to] = [pointAt(before, grasp), pointAt(after, grasp)];
    const point = byAxis((axis) => from[axis] + share * (to[axis] - from[axis]));
    const turn = turns[grasp] && slerp(turns[grasp][before], turns[grasp][after], share);
    return {
      offset: subtract(point, origins[grasp]),
      rotation: turn ? rotationVectorOf(turn) : AT_REST.rotation,
      closed: grips[grasp]?.[intervalAround(times, time + TIME_SLACK / frameRate).before],
    };
  };
}
