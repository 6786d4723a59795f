// Slurm's commands. Each gets its arguments as a list, and no shell sees them.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { InputError } from '../../../errors/input-error.ts';

export class SlurmMissing extends InputError {}

/** These narrow what `squeue` and `scancel` act on, and would hide a job. */
const FILTER_VARIABLE = /^(SQUEUE|SCANCEL)_/;
const MOST_OUTPUT_BYTES = 64 * 2 ** 20;

async function run(command: string, args: readonly string[]): Promise<string> {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !FILTER_VARIABLE.test(name)),
  );
  try {
    return (await promisify(execFile)(command, args, { env, maxBuffer: MOST_OUTPUT_BYTES })).stdout;
  } catch (error) {
    const { code, signal, stderr } = error as { code?: unknown; signal?: string; stderr?: string };
    if (code === 'ENOENT') {
      throw new SlurmMissing(
        `Slurm's ${command} is not on the PATH. Submit from the cluster's login node.`,
      );
    }
    const said = stderr?.replaceAll(`${command}: error: `, '').trim().replace(/\.$/, '');
    const cause = said || `it ended with ${signal ?? String(code)}`;
    throw new InputError(`${command} failed: ${cause}.`, { cause: error });
  }
}

/** Returns the job's id. `args` must ask for `--parsable`. */
export async function submitJob(args: readonly string[]): Promise<string> {
  const output = await run('sbatch', args);
  // A site's wrapper may print notices first, and a cluster's name may follow the id.
  const id = [...output.matchAll(/^(\d+)(;.*)?$/gm)].at(-1)?.[1];
  if (id === undefined) throw new InputError(`sbatch gave no job id, but "${output.trim()}".`);
  return id;
}

/** The user's waiting, running and ending jobs that work in this folder. An array counts once. */
export async function jobsIn(folder: string): Promise<string[]> {
  const output = await run('squeue', ['--me', '--all', '--noheader', '--format=%F %Z']);
  const ids = output.split('\n').flatMap((line) => {
    const [id] = line.split(' ', 1);
    return line === `${id} ${folder}` ? id : [];
  });
  return [...new Set(ids)].sort((a, b) => Number(a) - Number(b));
}

export async function cancelJobs(ids: readonly string[]): Promise<void> {
  await run('scancel', ids);
}
