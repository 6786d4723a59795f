import { InputError } from '../../errors/input-error.ts';
import { type MotionTable, readMotionTable } from '../../formats/motion-table.ts';
import { byAxis, length, positionOf, subtract, type Vector3 } from '../../linalg/vector3.ts';
import { toWorld } from '../axes.ts';
import { intervalAround } from './interval.ts';
import { AT_REST, type MotionContext, type MotionPath, graspIndex } from './path.ts';
import type { MotionOf } from './specs.ts';

/** Of a frame. Files round their times, so the last row may fall just short of the last frame. */
const TIME_SLACK = 0.05;
/** Of the cloth's size: how far the first row may be from the rest position. */
const START_SLACK = 0.01;

const METRES_IN = new Map([
  ['mm', 0.001],
  ['cm', 0.01],
]);

export function framesCovered(seconds: number, frameRate: number): number {
  return Math.floor(seconds * frameRate + TIME_SLACK) + 1;
}

export function loadTable(motion: MotionOf<'file'>, context: MotionContext): MotionTable {
  const columns = new Map(Object.entries(motion.columns ?? {}));
  for (const name of columns.keys()) if (name !== 'time') graspIndex(name, 'columns', context);
  const time = columns.get('time') ?? 'time';
  if (Array.isArray(time)) throw new InputError(`${context.place}.columns.time: give one column.`);
  columns.delete('time');
  const coordinates = context.graspNames.flatMap((name) => {
    const triple = columns.get(name) ?? [`${name}_x`, `${name}_y`, `${name}_z`];
    if (Array.isArray(triple)) return triple;
    throw new InputError(`${context.place}.columns.${name}: give three columns, for x, y and z.`);
  });
  const { path, timeUnit, scale } = motion;
  const table = readMotionTable(context.files(path), path, time, coordinates, timeUnit);
  const unit = table.units.find((name = '') => METRES_IN.has(name));
  if (unit && scale === 1) {
    throw new InputError(
      `${path}: its lengths are in ${unit}. Set "scale" to ${METRES_IN.get(unit)}.`,
    );
  }
  return table;
}

function shownPoint(point: Vector3): string {
  return `(${point.map((part) => Number(part.toFixed(4))).join(', ')})`;
}

export function filePath(motion: MotionOf<'file'>, context: MotionContext): MotionPath {
  const { frames, frameRate, restCenters } = context;
  const { times, values, firstLine } = loadTable(motion, context);
  const duration = times[times.length - 1];
  const covered = framesCovered(duration, frameRate);
  if (covered < frames) {
    throw new InputError(
      `${motion.path}: its ${Number(duration.toFixed(3))} s cover ${covered} frames at ` +
        `${frameRate} a second, but the sequence asks for ${frames}.`,
    );
  }

  const pointAt = (row: number, grasp: number): Vector3 =>
    toWorld(positionOf(values[row], grasp), motion);
  const origins = restCenters.map((rest, grasp) => {
    const start = pointAt(0, grasp);
    if (motion.relative) return start;
    if (length(subtract(start, rest)) <= START_SLACK * context.clothSize) return rest;
    throw new InputError(
      `${motion.path}: line ${firstLine}: "${context.graspNames[grasp]}" starts at ` +
        `${shownPoint(start)}, but rests at ${shownPoint(rest)}. Check "scale" and "up", or set ` +
        '"relative": true.',
    );
  });

  return (time, grasp) => {
    const { before, after, share } = intervalAround(times, time);
    const [from, to] = [pointAt(before, grasp), pointAt(after, grasp)];
    const point = byAxis((axis) => from[axis] + share * (to[axis] - from[axis]));
    return { ...AT_REST, offset: subtract(point, origins[grasp]) };
  };
}
