// What an edit changed, in a line by which a user can recognise it later.

const MOST_LISTED = 3;
const MOST_LETTERS = 40;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

function brief(value: unknown): string {
  const rounded = (_: string, part: unknown): unknown =>
    typeof part === 'number' && !Number.isInteger(part) ? Number(part.toPrecision(4)) : part;
  const text = JSON.stringify(value, rounded) ?? 'none';
  return text.length > MOST_LETTERS ? `${text.slice(0, MOST_LETTERS)}…` : text;
}

function* differences(before: unknown, after: unknown, path: string): Generator<string> {
  if (JSON.stringify(before) === JSON.stringify(after)) return;
  const isList = Array.isArray(after);
  if (!isObject(before) || !isObject(after) || (isList && !after.some(isObject) && after.length)) {
    yield `${path}: ${brief(before)} → ${brief(after)}`;
  } else if (isList && before.length !== after.length) {
    yield `${path}: ${brief(before.length)} → ${after.length}`;
  } else {
    for (const key of new Set([...Object.keys(after), ...Object.keys(before)])) {
      const inner = isList ? `${path}[${key}]` : path ? `${path}.${key}` : key;
      yield* differences(before[key], after[key], inner);
    }
  }
}

/** Such as `material.density: 0.2 → 0.3; grasps: 2 → 3`. Empty where the scenes are equal. */
export function describeChanges(before: unknown, after: unknown): string {
  const listed: string[] = [];
  for (const change of differences(before, after, '')) {
    if (listed.length === MOST_LISTED) return `${listed.join('; ')}; and more`;
    listed.push(change);
  }
  return listed.join('; ');
}
