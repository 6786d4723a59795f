// What a set of shards holds for a project, and what is wrong with it. Nothing here writes.
import { InputError } from '../../errors/input-error.ts';
import { checkFrames, continuesFrames } from '../../project/copy-frames.ts';
import { hashCloth } from '../../project/hashes.ts';
import { Project } from '../../project/project.ts';
import type { ResolvedSequence } from '../../project/resolved-scene.ts';
import { type ShardLabel, readShardLabel } from '../../project/shard-label.ts';
import { solvedSequences } from './shards.ts';

/** Frames of a sequence that the project lacks. */
export interface Offer {
  readonly file: string;
  readonly sequence: ResolvedSequence;
  readonly framesDone: number;
}

export interface ShardSurvey {
  /** The longest for each sequence. */
  readonly offers: readonly Offer[];
  /** A sentence each. */
  readonly problems: readonly string[];
}

interface ShardReport {
  readonly file: string;
  readonly label?: ShardLabel;
  readonly offers: readonly Offer[];
  readonly mismatch?: string;
}

function titleOf({ file, label }: ShardReport): string {
  return label ? `${file} (shard ${label.index}/${label.count})` : file;
}

/** Undefined in a plain copy, and in one whose scene has changed since it was labelled. */
function currentLabel(shard: Project): ShardLabel | undefined {
  const label = readShardLabel(shard.files);
  const hashes = new Set(shard.resolved().sequences.map(({ inputHash }) => inputHash));
  const assigned = label?.sequences.filter((one) => one.shard === label.index);
  return assigned?.every(({ inputHash }) => hashes.has(inputHash)) ? label : undefined;
}

function sceneMismatch(project: Project, shard: Project, label?: ShardLabel): string | undefined {
  const [ours, theirs] = [project.resolved(), shard.resolved()];
  if (ours.meshHash !== theirs.meshHash) return 'it has another mesh';
  if (ours.cloth.integrator !== theirs.cloth.integrator) return 'it has another integrator';
  if (hashCloth(ours.cloth) !== hashCloth(theirs.cloth)) {
    return 'it has another material, or other grasps, obstacles or settings';
  }
  const assigned =
    label?.sequences.filter((one) => one.shard === label.index) ??
    solvedSequences(theirs.sequences).filter(
      (one) => shard.frames.stored(one.inputHash).framesDone,
    );
  const foreign = assigned.find(
    (one) => !ours.sequences.some((our) => our.inputHash === one.inputHash),
  );
  if (!foreign) return undefined;
  return ours.sequences.some(({ name }) => name === foreign.name)
    ? `its sequence "${foreign.name}" has another motion or length`
    : `the project has no sequence "${foreign.name}"`;
}

function examine(project: Project, shard: Project): ShardReport {
  const label = currentLabel(shard);
  const offers: Offer[] = [];
  let mismatch = sceneMismatch(project, shard, label);
  for (const sequence of solvedSequences(project.resolved().sequences)) {
    const { name, inputHash } = sequence;
    const [had, framesDone] = [project, shard].map(
      (one) => one.frames.stored(inputHash).framesDone,
    );
    if (framesDone <= had) continue;
    checkFrames(shard, inputHash, had);
    if (continuesFrames(shard, project, inputHash)) {
      offers.push({ file: shard.path, sequence, framesDone });
    } else {
      mismatch ??=
        `its frames of "${name}" differ from the ${had} that the project has, as they may if ` +
        'another kind of processor or another release made them';
    }
  }
  return { file: shard.path, label, offers, mismatch };
}

/** Besides its own faults, a shard may be of another split than most are. */
function mismatches(reports: readonly ShardReport[]): Map<ShardReport, string> {
  const counts = reports.flatMap(({ label, mismatch }) => (label && !mismatch ? label.count : []));
  const votes = (count: number): number => counts.filter((other) => other === count).length;
  const [usual] = [...new Set(counts)].sort((a, b) => votes(b) - votes(a));
  const found = new Map<ShardReport, string>();
  for (const report of reports) {
    const { label, mismatch } = report;
    if (mismatch) found.set(report, `does not match the project: ${mismatch}`);
    else if (label && label.count !== usual) {
      found.set(report, `does not match the others, which are shards of ${usual}`);
    }
  }
  return found;
}

/** Names the shard at fault for each sequence that would still lack frames. */
function gaps(
  scene: readonly ResolvedSequence[],
  lacking: readonly { sequence: ResolvedSequence; framesDone: number }[],
  reports: readonly ShardReport[],
  sound: readonly ShardReport[],
): string[] {
  const isCurrent = (label: ShardLabel): boolean =>
    label.sequences.every((one) => scene.some(({ inputHash }) => inputHash === one.inputHash));
  const labels = sound
    .flatMap(({ label }) => label ?? [])
    .sort((a, b) => Number(isCurrent(b)) - Number(isCurrent(a)));
  const isOwed = labels.length === 0 || labels.some(({ coversScene }) => coversScene);
  const details = new Map<string, string[]>();
  const add = (problem: string, detail: string): void =>
    void details.set(problem, [...(details.get(problem) ?? []), detail]);
  for (const { sequence, framesDone } of lacking) {
    const { name, frames, inputHash } = sequence;
    const detail = `"${name}" has ${framesDone} of ${frames} frames`;
    const ownerIn = (label?: ShardLabel): number | undefined =>
      label?.sequences.find((one) => one.inputHash === inputHash)?.shard;
    const given = sound.find(({ label }) => label && ownerIn(label) === label.index);
    const split = labels.find(ownerIn);
    if (given) add(`${titleOf(given)} is unfinished`, detail);
    else if (split) {
      const [index, count] = [ownerIn(split), split.count];
      const holder = reports.find(({ label }) => label?.count === count && label.index === index);
      if (!holder) add(`Shard ${index}/${count} is missing`, detail);
      else if (sound.includes(holder)) {
        add(`${titleOf(holder)} does not match the others, as it split other sequences`, detail);
      }
    } else if (isOwed && sound.length > 0) add('No shard has the rest', detail);
  }
  return Array.from(details, ([problem, list]) => `${problem}: ${list.join(', ')}.`);
}

/** Has one shard open at a time, since there may be more than a process can open. */
export async function surveyShards(
  project: Project,
  files: readonly string[],
): Promise<ShardSurvey> {
  const reports: ShardReport[] = [];
  const problems: string[] = [];
  for (const file of files) {
    try {
      reports.push(await Project.read(file, (shard) => examine(project, shard)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(error.message.startsWith(file) ? error.message : `${file}: ${error.message}`);
    }
  }
  const mismatched = mismatches(reports);
  for (const [report, cause] of mismatched) problems.push(`${titleOf(report)} ${cause}.`);

  const byLength = reports.flatMap((one) => one.offers).sort((a, b) => a.framesDone - b.framesDone);
  const longest = new Map(byLength.map((offer) => [offer.sequence.inputHash, offer]));
  const scene = solvedSequences(project.resolved().sequences);
  const lacking = scene.flatMap((sequence) => {
    const { framesDone } =
      longest.get(sequence.inputHash) ?? project.frames.stored(sequence.inputHash);
    return framesDone < sequence.frames ? { sequence, framesDone } : [];
  });
  const sound = reports.filter((report) => !mismatched.has(report));
  return {
    offers: [...longest.values()],
    problems: [...problems, ...gaps(scene, lacking, reports, sound)],
  };
}
