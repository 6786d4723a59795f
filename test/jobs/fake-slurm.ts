// Stand-ins for Slurm's commands, which only take notes. test/slurm has the real thing.
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { temporaryFolder } from '../project/fixtures.ts';

const PROGRAMS = {
  sbatch: `
    while [ -e "$NOTES/held" ]; do /bin/sleep 0.05; done
    case "$*" in *--partition=none*) echo 'sbatch: error: invalid partition' >&2; exit 1;; esac
    read id < "$NOTES/last-id"; id=$((id + 1)); echo $id > "$NOTES/last-id"
    echo 'A notice from the site'; echo "$id;cluster"`,
  squeue: `while IFS= read -r line; do printf '%s\\n' "$line"; done < "$NOTES/queue"`,
  scancel: `if [ -e "$NOTES/down" ]; then echo 'scancel: error: no controller' >&2; exit 1; fi`,
};

/** They are all that is on the PATH until the test ends, so no real cluster can be reached. */
export function fakeSlurm() {
  const folder = temporaryFolder();
  const write = (name: string, text: string) =>
    writeFileSync(path.join(folder, name), text, { mode: 0o755 });
  for (const [name, body] of Object.entries(PROGRAMS)) {
    write(name, `#!/bin/sh\nprintf '%s\\0' "$@" '' >> "$NOTES/${name}.calls"\n${body}\n`);
  }
  write('last-id', '100\n');
  write('queue', '');
  vi.stubEnv('PATH', folder);
  vi.stubEnv('NOTES', folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  return {
    setQueue: (...lines: string[]) => write('queue', `${lines.join('\n')}\n`),
    breakScancel: () => write('down', ''),
    /** Keeps every sbatch from ending until the returned function is called. */
    holdSbatch() {
      write('held', '');
      return () => rmSync(path.join(folder, 'held'));
    },
    /** The arguments of each call so far. */
    calls(name: keyof typeof PROGRAMS): string[][] {
      const file = path.join(folder, `${name}.calls`);
      const calls = existsSync(file) ? readFileSync(file, 'utf8').split('\0\0').slice(0, -1) : [];
      return calls.map((call) => call.split('\0'));
    },
  };
}
