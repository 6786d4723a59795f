// What a table's columns seem to hold, judged by their names or, without names, by their numbers.
import { clockTimeIn, flagIn, numberIn } from './table-cells.ts';
import type { TableLayout } from './table.ts';

export interface Quantity {
  /** `angles` are three of an unknown convention, such as roll, pitch and yaw. */
  readonly kind: 'time' | 'position' | 'quaternion' | 'rotationVector' | 'angles' | 'gripper';
  /** In the order x, y, z, w. */
  readonly columns: readonly number[];
  /** Of its name, without the axis. */
  readonly words: readonly string[];
  /** Those of the words that say whose it is, such as "left". */
  readonly owner: readonly string[];
  /** No name says which part of a quaternion is w. */
  readonly isOrderGuessed?: boolean;
}

/** Columns whose names differ only in one part: an axis, an angle's name or an index. */
interface Family {
  readonly words: readonly string[];
  readonly parts: Map<string, number>;
}

const SAMPLE_ROWS = 20;
const UNIT_NORM_SLACK = 0.02;

const AXIS = /^(|t|p|pos|q|quat|r|rot|o)([xyzw])$/;
const ANGLE = /^(roll|pitch|yaw)$/;
const UNIT = /^(s|sec|seconds|[mun]s|[cm]?m|rad|deg)$/;
const TIME = /^(t|time|timestamp|stamp|secs|elapsed|datetime)$/;
const DERIVATIVE =
  /^(twist.*|vel|velocity|speed|acc|accel.*|force|torque|wrench.*|gyro.*|mag|angular|effort|rate)$/;
const DIAGNOSTIC = /^(error|quality|current|temperature|id)$/;
const ROTATION_VECTOR = /^(r|rv|rvec|rotvec|vector)$/;
const ROTATION = /^(q|o|quat.*|rot|rotation.*|ori|orient.*|euler|rpy|.*angles?)$/;
const POSITION = /^(p|pos.*|trans.*|xyz)$/;
const GRIPPER = /^(grip.*|grasp(ed|ing)?|closed?|open(ed|ing|ness)?|fingers?|jaws?|width|suction)$/;
const FILLER = /^(field|is|state|status|cmd|command)$/;
const NAMES_NO_OWNER = [TIME, ROTATION_VECTOR, ROTATION, POSITION, GRIPPER, FILLER];

/** `leftHand.pos_X (mm)` has the words left, hand, pos and x. */
export function wordsOf(name: string): string[] {
  const words = name
    .slice(0, 1000)
    .replace(/\[(\d+)\]/g, ' $1')
    .replace(/\([^()]*\)|\[[^[\]]*\]/g, ' ')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .match(/\p{L}+|\d+/gu);
  return [...(words ?? [])];
}

function has(words: readonly string[], pattern: RegExp): boolean {
  return words.some((word) => pattern.test(word));
}

function quantity(
  kind: Quantity['kind'],
  columns: readonly number[],
  words: readonly string[] = [],
): Quantity {
  const owner = words.filter((word) => !NAMES_NO_OWNER.some((pattern) => pattern.test(word)));
  return { kind, columns, words, owner };
}

function familiesOf(names: readonly string[][]): Family[] {
  const families = new Map<string, Family>();
  names.forEach((name, column) => {
    let at = name.findLastIndex((word) => AXIS.test(word) || ANGLE.test(word));
    if (at < 0 && /^\d+$/.test(name.at(-1) ?? '')) at = name.length - 1;
    if (at < 0) return;
    const [, prefix = '', part = name[at]] = AXIS.exec(name[at]) ?? [];
    const words = name.with(at, ANGLE.test(part) ? 'euler' : prefix).filter(Boolean);
    const family = families.get(words.join()) ?? { words, parts: new Map<string, number>() };
    if (!family.parts.has(part)) family.parts.set(part, column);
    families.set(words.join(), family);
  });
  return [...families.values()];
}

function hasUnitNorm({ rows }: TableLayout, columns: readonly number[]): boolean {
  return rows.slice(0, SAMPLE_ROWS).every((cells) => {
    const norm = Math.hypot(...columns.map((at) => numberIn(cells[at]) ?? NaN));
    return Math.abs(norm - 1) < UNIT_NORM_SLACK;
  });
}

function guessedQuaternion(columns: readonly number[], words?: readonly string[]): Quantity {
  return { ...quantity('quaternion', columns, words), isOrderGuessed: true };
}

/** An array that was written as `name_0`, `name_1` and so on. */
function indexedQuantities({ words, parts }: Family, layout: TableLayout): Quantity[] {
  const columns = [...parts.values()];
  if (columns.length === 4 && has(words, ROTATION) && hasUnitNorm(layout, columns)) {
    // By custom q0 is the scalar part.
    const isScalarFirst = parts.has('0') && words.includes('q');
    return [guessedQuaternion(isScalarFirst ? [...columns.slice(1), columns[0]] : columns, words)];
  }
  if (!words.includes('pose') || (columns.length !== 6 && columns.length !== 7)) return [];
  const [position, turn] = [quantity('position', columns.slice(0, 3), words), columns.slice(3)];
  if (turn.length === 4) return [position, guessedQuaternion(turn, words)];
  // Universal Robots' TCP pose ends in a rotation vector. Other makers use Euler angles.
  return [position, quantity(words.includes('tcp') ? 'rotationVector' : 'angles', turn, words)];
}

function familyQuantities(family: Family, layout: TableLayout): Quantity[] {
  const { words, parts } = family;
  if (has(words, DERIVATIVE)) return [];
  const found = (...names: string[]): number[] => names.flatMap((name) => parts.get(name) ?? []);
  const [axes, angles] = [found('x', 'y', 'z'), found('roll', 'pitch', 'yaw')];
  if (angles.length > 0) return [quantity('angles', angles, words)];
  if (axes.length < 3) return indexedQuantities(family, layout);
  if (parts.has('w')) return [quantity('quaternion', [...axes, ...found('w')], words)];
  // An `r` before other words more likely stands for "right".
  if (has(words.slice(-1), ROTATION_VECTOR) || words.includes('rotvec')) {
    return [quantity('rotationVector', axes, words)];
  }
  return [quantity(has(words, ROTATION) ? 'angles' : 'position', axes, words)];
}

function namedQuantities(layout: TableLayout): Quantity[] {
  const names = layout.columns.map(({ name }) =>
    wordsOf(name).filter((word, at) => at === 0 || !UNIT.test(word)),
  );
  const grouped = familiesOf(names).flatMap((family) => familyQuantities(family, layout));
  const taken = new Set(grouped.flatMap(({ columns }) => columns));
  const single = names.flatMap((words, at) => {
    if (taken.has(at) || has(words, DERIVATIVE) || has(words, AXIS)) return [];
    if (has(words, TIME)) return quantity('time', [at]);
    const isGripper =
      has(words, GRIPPER) && !has(words, DIAGNOSTIC) && flagIn(layout.rows[0][at]) !== undefined;
    return isGripper ? quantity('gripper', [at], words) : [];
  });
  return [...grouped, ...single];
}

function isSwitch({ rows }: TableLayout, at: number): boolean {
  const isOnOrOff = (cells: string[]): boolean => [0, 1].includes(flagIn(cells[at]) ?? NaN);
  return rows.every(isOnOrOff) && rows.some((cells) => flagIn(cells[at]) !== flagIn(rows[0][at]));
}

function rises({ rows }: TableLayout, at: number): boolean {
  const values = rows
    .slice(0, SAMPLE_ROWS)
    .map((cells) => numberIn(cells[at]) ?? clockTimeIn(cells[at]) ?? NaN);
  return values.slice(1).every((value, row) => value > values[row]);
}

/** The usual order, which is TUM's: a time, a position, a quaternion, and then perhaps a gripper. */
function unnamedQuantities(layout: TableLayout): Quantity[] {
  const width = layout.columns.length;
  const run = (first: number, length: number): number[] =>
    Array.from({ length }, (_, at) => first + at);
  const isQuaternion = (first: number): boolean =>
    first + 4 <= width && hasUnitNorm(layout, run(first, 4));
  const hasTime = width > 3 && rises(layout, 0) && (isQuaternion(4) || !isQuaternion(3));
  const found = hasTime ? [quantity('time', [0])] : [];
  for (let at = Number(hasTime), body = 0; at + 3 <= width; body++) {
    const owner = [`#${body}`];
    found.push(quantity('position', run(at, 3), owner));
    at += 3;
    if (isQuaternion(at)) {
      found.push(guessedQuaternion(run(at, 4), owner));
      at += 4;
    }
    if (at < width && isSwitch(layout, at)) found.push(quantity('gripper', [at++], owner));
  }
  return found;
}

export function findQuantities(layout: TableLayout): Quantity[] {
  const hasNames = layout.columns.some(({ name }) => name !== '');
  return hasNames ? namedQuantities(layout) : unnamedQuantities(layout);
}
