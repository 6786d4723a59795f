// Whole rollouts of a model, beside those of its rivals.
import type { Comparison, RivalScores, SimulatedRivalScores } from '../../metrics/comparison.ts';
import { DeformationGauge } from '../../metrics/deformation-gauge.ts';
import type { Frames } from '../../metrics/rms.ts';
import {
  errorsByFrame,
  firstSettledFrame,
  type FrameScore,
  type ScoredRollout,
  scoreFrame,
  summarise,
} from '../../metrics/rollout-scores.ts';
import type { Cloth } from '../../scene/cloth.ts';
import { frameRows } from '../data/prepared-sequence.ts';
import type { ReferenceSequence } from '../training/run.ts';
import { givenFrames, type ModelRunner } from './model-runner.ts';
import { nearestSequence, replayFrames } from './replay.ts';

/** A rival that needs simulation, as far as it has got. */
export interface SimulatedRival {
  readonly vertices: number;
  readonly tolerance: number;
  readonly isUnfinished: boolean;
  /** By the sequence's name: its first frames or all, and the processor time that they took. */
  readonly rollouts: ReadonlyMap<string, { frames: readonly FrameScore[]; milliseconds: number }>;
}

export type SimulatedRivals = Partial<Record<'coarse' | 'referenceSpread', SimulatedRival>>;

/** Shapes come as [frame, vertex, 3]. */
export interface PlayedSequence {
  readonly sequence: ReferenceSequence;
  readonly reference: Float64Array;
  readonly learned: Float32Array;
  readonly meanShape: Float32Array;
}

export interface ComparisonRequest {
  readonly runner: ModelRunner;
  readonly cloth: Cloth;
  readonly scored: readonly ReferenceSequence[];
  /** What may be replayed. A sequence is never its own replay. */
  readonly training: readonly ReferenceSequence[];
  readonly simulated?: SimulatedRivals;
  onPlayed?(played: PlayedSequence): void;
}

export interface ComparedRollouts extends Comparison {
  /** M_rms in mm at each frame of the whole rollouts. */
  readonly errorOverTime: { readonly learned: number[]; readonly meanShape: number[] };
}

/** It pauses after each frame, so that its caller can let other work in. */
type Pausing<Result> = Generator<void, Result>;
type Rollouts = Map<ReferenceSequence, ScoredRollout>;

export function processorMilliseconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function* eachFrame(frames: Frames, frameCount: number): Generator<Frames> {
  for (let frame = 0; frame < frameCount; frame++) yield frameRows(frames, frameCount, frame);
}

function rivalScores(rival: Rollouts, model: Rollouts, frameRate: number): RivalScores {
  const sameFrames = Array.from(rival, ([sequence, { frames, given }]) => ({
    frames: model.get(sequence)?.frames.slice(0, frames.length) ?? [],
    given,
  }));
  const { rms, settled } = summarise(sameFrames, frameRate);
  return {
    ...summarise([...rival.values()], frameRate),
    frames: sameFrames.reduce((sum, { frames }) => sum + frames.length, 0),
    model: { rms, settled: { rms: settled.rms } },
  };
}

function simulatedScores(
  simulated: SimulatedRival | undefined,
  model: Rollouts,
  frameRate: number,
  modelMsPerFrame: number,
): SimulatedRivalScores | null {
  if (!simulated) return null;
  const { rollouts, ...facts } = simulated;
  const rival: Rollouts = new Map();
  let milliseconds = 0;
  for (const [sequence, { given }] of model) {
    const rollout = rollouts.get(sequence.name);
    if (!rollout || rollout.frames.length <= given) continue;
    rival.set(sequence, { frames: rollout.frames, given });
    milliseconds += rollout.milliseconds;
  }
  if (rival.size === 0) return null;
  const scores = rivalScores(rival, model, frameRate);
  return {
    ...scores,
    ...facts,
    msPerFrame: milliseconds / (scores.frames - rival.size),
    model: { ...scores.model, msPerFrame: modelMsPerFrame },
  };
}

export function* compareRollouts(request: ComparisonRequest): Pausing<ComparedRollouts> {
  const { runner, cloth, scored, training, simulated = {} } = request;
  const { frameRate } = cloth;
  const gauge = new DeformationGauge(cloth.mesh);
  const [model, meanShape, own] = [0, 1, 2].map((): Rollouts => new Map());
  const canCarry = cloth.grasps.some(({ vertices }) => vertices.length > 0);
  const replays = (canCarry ? [false, true] : [false]).map((isCarried) => ({
    isCarried,
    rollouts: new Map() as Rollouts,
  }));
  const replayed: string[] = [];
  let playingMs = 0;

  for (const sequence of scored) {
    const { track } = sequence;
    const { frameCount } = track;
    const reference = sequence.loadFrames();
    const settledFrom = firstSettledFrame(frameCount, frameRate);
    const score = function* (shapes: Iterable<Frames>, into: Rollouts): Pausing<void> {
      const frames: FrameScore[] = [];
      for (const shape of shapes) {
        const truth = frameRows(reference, frameCount, frames.length);
        frames.push(scoreFrame(shape, truth, frames.length >= settledFrom ? gauge : undefined));
        yield;
      }
      into.set(sequence, { frames, given: givenFrames(sequence) });
    };

    const learned = new Float32Array(reference.length);
    const began = processorMilliseconds();
    let end = 0;
    for (const shapes of runner.play(sequence, reference)) {
      learned.set(shapes, end);
      end += shapes.length;
      yield;
    }
    playingMs += processorMilliseconds() - began;
    const mean = runner.carryMeanShape(sequence, reference);
    yield* score(eachFrame(learned, frameCount), model);
    yield* score(eachFrame(mean, frameCount), meanShape);
    yield* score(eachFrame(reference, frameCount), own);
    request.onPlayed?.({ sequence, reference, learned, meanShape: mean });

    const others = training.filter(({ name }) => name !== sequence.name);
    const nearest = nearestSequence(cloth, track, others);
    if (!nearest) continue;
    replayed.push(nearest.name);
    const stored = nearest.loadFrames();
    for (const { isCarried, rollouts } of replays)
      yield* score(replayFrames(cloth, track, nearest.track, stored, isCarried), rollouts);
  }

  const frames = scored.reduce((sum, { track }) => sum + track.frameCount, 0);
  const msPerFrame = playingMs / (frames - scored.length);
  const { strain, hingeAngle } = summarise([...own.values()], frameRate).settled;
  // The rival gets the benefit of hindsight: whichever form does better on these very sequences.
  const [replay] = replays
    .filter(({ rollouts }) => rollouts.size > 0)
    .map(({ isCarried, rollouts }) => ({
      ...rivalScores(rollouts, model, frameRate),
      sequences: replayed,
      isCarried,
    }))
    .sort((a, b) => a.rms - b.rms);
  return {
    frames,
    settled: {
      ...summarise([...model.values()], frameRate).settled,
      reference: { strain, hingeAngle },
    },
    meanShape: rivalScores(meanShape, model, frameRate),
    replay: replay ?? null,
    coarse: simulatedScores(simulated.coarse, model, frameRate, msPerFrame),
    referenceSpread: simulatedScores(simulated.referenceSpread, model, frameRate, msPerFrame),
    errorOverTime: {
      learned: errorsByFrame([...model.values()]),
      meanShape: errorsByFrame([...meanShape.values()]),
    },
  };
}
