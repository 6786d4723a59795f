// Runs the command in a process of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { TINY_TRAINING } from '../project/fixtures.ts';

export const SOURCE = fileURLToPath(new URL('../../core/cli/main.ts', import.meta.url));
export const TINY_FLAGS = Object.entries(TINY_TRAINING).flatMap(([key, value]) => [
  '--set',
  `${key}=${value}`,
]);

/** The command, as typed in `folder`. Words are split at spaces. */
export function commandIn(folder: string, entry: string = SOURCE) {
  function start(words: string, ...more: string[]) {
    const child = spawn(process.execPath, [entry, ...words.split(' '), ...more], { cwd: folder });
    const output = { stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', (text: string) => (output.stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text: string) => (output.stderr += text));
    const ended = once(child, 'close').then(([code]) => ({ code: code as number, ...output }));
    return { child, ended };
  }

  async function json(words: string, ...more: string[]) {
    const { code, stdout, stderr } = await start(words, ...more, '--json').ended;
    expect(code, stderr).toBe(0);
    return JSON.parse(stdout);
  }

  async function text(words: string, ...more: string[]): Promise<string> {
    const { code, stdout, stderr } = await start(words, ...more).ended;
    expect(code, stderr).toBe(0);
    return stdout;
  }

  /** Returns the one line of a failure. */
  async function failure(words: string, ...more: string[]): Promise<string> {
    const { code, stdout, stderr } = await start(words, ...more).ended;
    expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
    expect(stderr).toMatch(/^error: (?!Unexpected).*\n$/);
    return stderr;
  }

  return { start, json, text, failure };
}
