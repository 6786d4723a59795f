import { InputError } from '../../errors/input-error.ts';
import type { FrameSource } from '../../formats/writers/clip.ts';
import type { Project } from '../../project/project.ts';
import { type RangeGroup, LearnedCloth } from '../../runtime/index.ts';
import { posesAt } from '../../scene/grasps/grasp-poses.ts';
import { closedAt } from '../../scene/grasps/grips.ts';
import { framesPerBlock } from '../simulation/frame-source.ts';
import { startOf, unsimulatedStart } from '../simulation/starts.ts';
import { refuseUnlearnable } from './learnable.ts';
import { playableModel } from './playable-model.ts';

export interface Rollout extends FrameSource {
  readonly sequence: string;
  /** Of the steps taken so far: one frame at a time, vertices included. */
  msPerFrame(): number;
  /** Of those steps, the frames at which the grasps did what training never saw, and what it was. */
  readonly outOfRange: ReadonlyMap<number, readonly RangeGroup[]>;
}

/** A model's frames on a sequence's motion. It needs no reference frame but one that it starts from. */
export function rollout(project: Project, model: string, sequence: string): Rollout {
  const resolved = project.resolved();
  const sampled = resolved.sequence(sequence);
  const { track } = sampled;
  playableModel(project, resolved, model, [sampled]);
  refuseUnlearnable(project, [sampled]);
  if (sampled.isProvisional) throw unsimulatedStart(project, sampled);
  const ownStart = sampled.start && startOf(project, sampled);
  const rest = resolved.cloth.mesh.positions;
  const { frameCount } = track;
  let steps = 0;
  let stepMs = 0;
  const outOfRange = new Map<number, RangeGroup[]>();

  function step(learned: LearnedCloth, frame: number): Float32Array {
    const start = performance.now();
    const positions = learned.step(posesAt(track, frame), closedAt(track, frame));
    stepMs += performance.now() - start;
    steps++;
    const groups = learned.outOfRange();
    if (groups.length > 0) outOfRange.set(frame, groups);
    if (positions.every(Number.isFinite)) return positions;
    throw new InputError(
      `${project.path}: the model "${model}" diverged at frame ${frame} of "${sequence}". ` +
        'Train it for longer, or on motions more like this one.',
    );
  }

  return {
    frameCount,
    vertexCount: rest.length / 3,
    sequence,
    outOfRange,
    msPerFrame: () => stepMs / Math.max(1, steps),
    *blocks() {
      const learned = LearnedCloth.load(project.runs.modelBytes(model));
      learned.reset(ownStart);
      const blockLength = framesPerBlock(rest.length / 3);
      for (let first = 0; first < frameCount; first += blockLength) {
        const end = Math.min(first + blockLength, frameCount);
        const block = new Float32Array((end - first) * rest.length);
        for (let frame = first; frame < end; frame++) {
          block.set(
            frame === 0 ? learned.positions : step(learned, frame),
            (frame - first) * rest.length,
          );
        }
        yield block;
      }
    },
  };
}
