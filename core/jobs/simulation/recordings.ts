// Sequences that another simulator made.
import path from 'node:path';
import { readFrames } from '../../formats/frame-readers.ts';
import { resampleFrames, resamplingWarning } from '../../formats/frame-resampling.ts';
import type { Project } from '../../project/project.ts';
import { ResolvedScene } from '../../project/resolved-scene.ts';
import { SceneScripts } from '../../project/scene-scripts.ts';
import { type RecordingInput, parseScene } from '../../scene/schema.ts';

const CHUNK_VALUES = 2 ** 17;

export interface SequenceImport extends Omit<RecordingInput, 'path'> {
  readonly fileName: string;
  /** The file's name without its extension, unless given. */
  readonly name?: string;
  readonly role?: 'train' | 'test';
  /** All from `first` on, unless given. */
  readonly frames?: number;
}

/** Copies the frames that recorded sequences lack out of their files. */
export function storeRecordings(project: Project): void {
  const resolved = project.resolved();
  const frameSize = resolved.cloth.mesh.positions.length;
  const step = Math.ceil(CHUNK_VALUES / frameSize);
  for (const { name, recording, frames, inputHash, error } of resolved.sequences) {
    const { framesDone } = project.frames.stored(inputHash);
    if (!recording || error !== undefined || framesDone >= frames) continue;
    const all = resolved.recordedFrames(recording, frames);
    for (let firstFrame = framesDone; firstFrame < frames; firstFrame += step) {
      const positions = all.subarray(firstFrame * frameSize, (firstFrame + step) * frameSize);
      const residuals = new Float64Array(positions.length / frameSize);
      project.frames.append(name, inputHash, { firstFrame, positions, residuals }, 0);
    }
  }
}

/**
 * Adds a sequence to the scene, with its frames. It follows the file's sample rate, unless
 * `framesPerSample` is given. A refusal changes nothing.
 */
export function importSequence(
  project: Project,
  { fileName, name = path.parse(fileName).name, role, frames, ...options }: SequenceImport,
  bytes: Uint8Array,
): { name: string; frames: number; warnings?: string[] } {
  const earlier = project.resolved();
  const samples = readFrames(bytes, fileName, options.array);
  const { framesPerSample = samples.framesPerSample } = options;
  const { frameCount } = resampleFrames(samples, framesPerSample, fileName);
  const count = frames ?? Math.max(1, frameCount - (options.first ?? 0));
  const added = (stored: string): object => ({
    name,
    role,
    frames: count,
    recording: { ...options, ...(framesPerSample && { framesPerSample }), path: stored },
  });
  const { scene } = earlier;
  const withFile = (stored: string): object => ({
    ...scene,
    sequences: [...scene.sequences, added(stored)],
  });

  // Tried alone first, since a file once added stays in the project.
  const trial = parseScene(withFile(fileName));
  new ResolvedScene(
    { ...trial, sequences: trial.sequences.slice(-1) },
    (file) => (file === fileName ? bytes : project.files.read(file)),
    earlier.withoutMotions(),
  ).sequence(name);
  const edited = parseScene(withFile(project.files.add(fileName, bytes)));
  // An import mends no script, so those that were turned away are not tried again.
  const read = (file: string): Uint8Array => project.files.read(file);
  project.saveScene(new ResolvedScene(edited, read, earlier, new SceneScripts('refuse')), scene, {
    label: 'import frames',
  });
  storeRecordings(project);
  const warning = resamplingWarning(framesPerSample, fileName);
  return { name, frames: count, ...(warning && { warnings: [warning] }) };
}
