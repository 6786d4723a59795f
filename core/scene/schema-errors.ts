import type { z } from 'zod';
import { quoted } from '../formats/text.ts';

/** Such as `grasps[1].vertices[0]`. */
function keyPath(path: readonly PropertyKey[]): string {
  const parts = path.map((key) => {
    if (typeof key === 'number') return `[${key}]`;
    return /^[\w$-]{1,40}$/.test(String(key)) ? `.${String(key)}` : `[${quoted(String(key))}]`;
  });
  return parts.join('').replace(/^\./, '');
}

function shown(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

const TYPE_NAMES: Record<string, string> = {
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'an object',
  record: 'an object',
};

function boundCause(bound: string, { origin, input }: { origin: string; input?: unknown }): string {
  if (origin === 'array') return `the number of entries must be ${bound}`;
  if (origin === 'string') return `the number of characters must be ${bound}`;
  return `must be ${bound}, not ${shown(input)}`;
}

function cause(issue: z.core.$ZodIssue): string {
  if (issue.code === 'custom') return issue.message;
  if (issue.input === undefined) return 'is missing';
  if (issue.code === 'invalid_type') {
    const expected = TYPE_NAMES[issue.expected] ?? `a ${issue.expected}`;
    return `must be ${expected}, not ${shown(issue.input)}`;
  }
  if (issue.code === 'too_small') {
    return boundCause(`${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}`, issue);
  }
  if (issue.code === 'too_big') {
    return boundCause(`${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}`, issue);
  }
  if (issue.code === 'invalid_value') {
    return `must be ${issue.values.map(shown).join(' or ')}, not ${shown(issue.input)}`;
  }
  if (issue.code === 'invalid_union' && issue.discriminator && 'options' in issue) {
    const kind = (issue.input as Record<string, unknown>)[issue.discriminator];
    const given = kind === undefined ? 'is missing' : `${shown(kind)} is not supported`;
    return `${given}; use ${issue.options?.map(shown).join(' or ')}`;
  }
  return issue.message;
}

/** The place and cause of one issue, from a parse with `reportInput`. */
export function describeIssues(issues: readonly z.core.$ZodIssue[]): string {
  // A misspelt key also leaves one missing, and the misspelling is the better clue.
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  if (issue.code === 'unrecognized_keys') {
    return `${keyPath([...issue.path, issue.keys[0]])}: unknown key`;
  }
  return `${keyPath(issue.path) || 'the scene'}: ${cause(issue)}`;
}
