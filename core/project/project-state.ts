import path from 'node:path';
import type { StoredFrames } from './frame-store.ts';
import type { Project } from './project.ts';
import { hasUnknownMaterial, type ResolvedScene, type ResolvedSequence } from './resolved-scene.ts';
import { type StoredRun, totalSteps } from './run-store.ts';
import { storedHealth } from './sequence-health.ts';
import type { StartKey } from './start-store.ts';
import type { ModelState, ProjectState, RunState, SequenceState } from './state.ts';

/** A sequence's own frames or, until it has any, those from before the last edit. */
export function readableFrames(
  { frames }: Project,
  { name, inputHash }: ResolvedSequence,
): StoredFrames & { readonly hash: string } {
  const isBegun = frames.stored(inputHash).framesDone > 0;
  const hash = isBegun ? inputHash : (frames.lastSimulated(name) ?? inputHash);
  return { ...frames.stored(hash), hash };
}

function sequenceState(project: Project, sequence: ResolvedSequence): SequenceState {
  const { name, frames, inputHash, error } = sequence;
  const { hash, ...stored } = readableFrames(project, sequence);
  const { startKey, isProvisional } = sequence;
  const hasStart = ({ inputHash: source, frame }: StartKey): boolean =>
    frame === undefined
      ? project.readStart({ inputHash: source }) !== undefined
      : project.frames.stored(source).framesDone > frame;
  const awaitsStart = isProvisional || (startKey && !hasStart(startKey)) || undefined;
  const status = (): SequenceState['status'] => {
    if (error !== undefined) return 'invalid';
    if (stored.framesDone === 0) return 'empty';
    if (hash !== inputHash) return 'out-of-date';
    return stored.framesDone < frames ? 'partial' : 'done';
  };
  return { name, status: status(), error, frames, ...stored, inputHash, awaitsStart };
}

function modelState(project: Project, resolved: ResolvedScene, run: StoredRun): ModelState {
  const scores = project.runs.evaluation(run);
  return {
    inputHash: run.inputHash,
    byteLength: run.byteLength,
    fitsCloth: run.rigHash === resolved.rigHash,
    evaluation: scores?.evaluation,
    evaluationOutOfDate: !!scores && scores.inputHash !== resolved.evaluationHash(run.settings),
  };
}

function runStates(project: Project, resolved: ResolvedScene): RunState[] {
  const all = project.runs.all();
  // The map keeps a name's first place in the list, and its newest run.
  return Array.from(new Map(all.map((run) => [run.name, run])).values(), (run) => {
    const { name, preset, settings, step, error } = run;
    const finished = all.find((other) => other.name === name && other.finished);
    const unfinished = error === undefined ? 'unfinished' : 'failed';
    return {
      name,
      status: run.finished ? 'finished' : unfinished,
      error,
      preset,
      settings,
      step,
      totalSteps: totalSteps(settings),
      outOfDate: run.inputHash !== resolved.trainingHash(settings),
      model: finished && modelState(project, resolved, finished),
    };
  });
}

export function projectState(project: Project): ProjectState {
  const resolved = project.resolved();
  return {
    path: project.path,
    name: path.parse(project.path).name,
    scene: resolved.scene,
    mesh: resolved.meshReport,
    unheldPieces: resolved.unheldPieces(),
    trainsWithPhysics: !resolved.trainingSequences().some(hasUnknownMaterial),
    meshHash: resolved.meshHash,
    files: project.files.paths(),
    sequences: resolved.sequences.map((sequence) => ({
      ...sequenceState(project, sequence),
      overstretch: resolved.overstretchOf(sequence),
      health: storedHealth(project, resolved, sequence),
    })),
    runs: runStates(project, resolved),
    warnings: resolved.warnings(),
    ...project.history.undoState(),
  };
}
