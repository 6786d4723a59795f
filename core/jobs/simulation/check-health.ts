// Checks the frames that no simulation has checked as it made them: older, resumed or imported ones.
import { setImmediate } from 'node:timers/promises';
import { InputError } from '../../errors/input-error.ts';
import { HealthMonitor } from '../../health/monitor.ts';
import type { Finding, Health } from '../../health/problem.ts';
import { explainFileError } from '../../project/file-errors.ts';
import type { Project } from '../../project/project.ts';
import {
  hasUnknownMaterial,
  type ResolvedScene,
  type SampledSequence,
} from '../../project/resolved-scene.ts';
import { healthKey, storedHealth } from '../../project/sequence-health.ts';
import type { JobContext } from '../context.ts';

/** Undefined where the frames are damaged. Whatever needs them says so, with the remedy. */
async function inspect(
  project: Project,
  resolved: ResolvedScene,
  sequence: SampledSequence,
  onFrames: (count: number) => void,
): Promise<Finding[] | undefined> {
  const { track, start, inputHash } = sequence;
  const cloth = resolved.clothOf(sequence);
  const monitor = new HealthMonitor({
    cloth,
    track,
    start,
    obeysMaterial: !hasUnknownMaterial(sequence),
  });
  try {
    for (const { positions, residuals } of project.frames.chunks(inputHash, 0)) {
      monitor.see(positions, residuals);
      // Lets a signal's handler run.
      await setImmediate();
      onFrames(residuals.length);
    }
  } catch (error) {
    if (explainFileError(error, project.path) instanceof InputError) return undefined;
    throw error;
  }
  return monitor.findings();
}

/** The health of the named sequences, or of all. One that lacks frames is passed over. */
export async function checkHealth(
  project: Project,
  names: readonly string[] | undefined,
  { signal, onEvent }: JobContext = {},
  resolved: ResolvedScene = project.resolved(),
): Promise<Health> {
  const whole = (names?.map((name) => resolved.find(name)) ?? resolved.sequences).filter(
    (sequence): sequence is SampledSequence => {
      const { framesDone, vertexCount } = project.frames.stored(sequence.inputHash);
      const fits = framesDone === sequence.frames && vertexCount === resolved.meshReport.vertices;
      return fits && sequence.error === undefined && !sequence.isProvisional;
    },
  );
  const isUnchecked = (sequence: SampledSequence): boolean =>
    !storedHealth(project, resolved, sequence);
  const unchecked = whole.filter(isUnchecked);
  const total = unchecked.reduce((sum, { frames }) => sum + frames, 0);
  let done = 0;
  const onFrames = (count: number): void => {
    done += count;
    onEvent?.({ type: 'progress', progress: { stage: 'checking', done, total } });
    signal?.throwIfAborted();
  };
  for (const sequence of unchecked) {
    // Its twin may have had its turn.
    const findings =
      isUnchecked(sequence) && (await inspect(project, resolved, sequence, onFrames));
    if (!findings) continue;
    project.health.write(healthKey(resolved, sequence), findings);
    onEvent?.({ type: 'saved' });
  }
  const all = whole.flatMap((sequence) => storedHealth(project, resolved, sequence) ?? []);
  return {
    problems: all.flatMap(({ problems }) => problems),
    notes: all.flatMap(({ notes }) => notes),
  };
}
