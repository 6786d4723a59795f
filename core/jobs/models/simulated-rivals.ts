// The rivals that need simulation: the reference on a coarser mesh, and at another tolerance.
import { InputError } from '../../errors/input-error.ts';
import {
  processorMilliseconds,
  type SimulatedRival,
  type SimulatedRivals,
} from '../../learn/evaluation/compare.ts';
import { vertexCount } from '../../mesh/triangle-mesh.ts';
import { DeformationGauge } from '../../metrics/deformation-gauge.ts';
import { scoreFrame } from '../../metrics/rollout-scores.ts';
import { ClothSimulator } from '../../physics/simulator.ts';
import type { Project } from '../../project/project.ts';
import type { SampledSequence } from '../../project/resolved-scene.ts';
import {
  readRival,
  rivalKey,
  type RivalRollout,
  SIMULATED_RIVALS,
  type SimulatedRivalName,
  writeRival,
} from '../../project/rival-store.ts';
import type { Cloth } from '../../scene/cloth.ts';
import { type CoarseTwin, coarseTwin } from '../../scene/coarse-twin.ts';
import { posesAt } from '../../scene/grasps/grasp-poses.ts';
import { closedAt } from '../../scene/grasps/grips.ts';
import type { JobContext } from '../context.ts';
import { framesPerBlock } from '../simulation/frame-source.ts';
import { startOf } from '../simulation/starts.ts';
import { inSlices } from '../time-slices.ts';

/** The processor time that each rival may take, over all the sequences. */
export const DEFAULT_RIVAL_SECONDS = 60;
/** 17 × 17, which still plays in real time. */
const MOST_COARSE_VERTICES = 289;
const SAVE_MS = 5000;

const STAGES = { coarse: 'coarse mesh', referenceSpread: 'other tolerance' } as const;

async function twinFor(rival: SimulatedRivalName, cloth: Cloth): Promise<CoarseTwin | undefined> {
  if (rival === 'coarse') {
    const quarter = Math.ceil(vertexCount(cloth.mesh) / 4);
    return coarseTwin(cloth, Math.min(quarter, MOST_COARSE_VERTICES));
  }
  return {
    cloth: { ...cloth, tolerance: cloth.tolerance / 10 },
    interpolate: (frames) => Float64Array.from(frames),
    restrict: (start) => start,
  };
}

const isFinished = (rollout?: RivalRollout): boolean => rollout?.state.length === 0;

/** Takes one rollout further, for this much processor time or to its end, and stores it. */
function* extend(
  project: Project,
  key: string,
  twin: CoarseTwin,
  sequence: SampledSequence,
  { allowedMs, signal, onFrame }: { allowedMs: number; signal?: AbortSignal; onFrame(): void },
): Generator<void> {
  const { track, inputHash } = sequence;
  const { mesh } = project.resolved().cloth;
  const gauge = new DeformationGauge(mesh);
  const simulator = new ClothSimulator(twin.cloth);
  const found = readRival(project.checkpoints, key);
  // Another release may save the simulator's state in another form.
  const stored = found?.state.length === simulator.save().length ? found : undefined;
  const frames = stored?.frames ?? [];
  let milliseconds = stored?.milliseconds ?? 0;
  if (stored) simulator.restore(stored.state);
  else simulator.reset(twin.restrict(startOf(project, sequence)));
  const save = (state: Float64Array): void =>
    writeRival(project.checkpoints, key, { frames, milliseconds, state });

  const stopAt = milliseconds + allowedMs;
  let savedAt = milliseconds;
  let reference: Float64Array = new Float64Array(0);
  for (let frame = frames.length; frame < track.frameCount; frame++) {
    if (frame > 0 && (milliseconds >= stopAt || signal?.aborted)) return save(simulator.save());
    const began = processorMilliseconds();
    try {
      if (frame > 0) simulator.step(posesAt(track, frame), closedAt(track, frame));
    } catch (error) {
      // A rival that diverges is scored on the frames before that.
      if (error instanceof InputError) break;
      throw error;
    }
    const shape = twin.interpolate(simulator.positions);
    milliseconds += processorMilliseconds() - began;
    if (reference.length === 0)
      reference = project.frames.read(inputHash, frame, framesPerBlock(vertexCount(mesh)));
    frames.push(scoreFrame(shape, reference, gauge));
    reference = reference.subarray(shape.length);
    if (milliseconds - savedAt > SAVE_MS) {
      save(simulator.save());
      savedAt = milliseconds;
    }
    onFrame();
    yield;
  }
  save(new Float64Array(0));
}

async function simulateRival(
  project: Project,
  rival: SimulatedRivalName,
  sequences: readonly SampledSequence[],
  seconds: number,
  { signal, onEvent }: JobContext,
): Promise<SimulatedRival | undefined> {
  const keys = sequences.map(({ inputHash }) => rivalKey(rival, inputHash));
  const stored = keys.map((key) => readRival(project.checkpoints, key));
  if (seconds === 0 && !stored.some(Boolean)) return undefined;
  const twin = await twinFor(rival, project.resolved().cloth);
  if (!twin) return undefined;

  const total = sequences.reduce((sum, { frames }) => sum + frames, 0);
  for (const [at, sequence] of sequences.entries()) {
    const spentMs = stored.reduce((sum, one) => sum + (one?.milliseconds ?? 0), 0);
    const allowedMs = 1000 * seconds - spentMs;
    if (isFinished(stored[at]) || allowedMs <= 0) continue;
    let done = stored.reduce((sum, one) => sum + (one?.frames.length ?? 0), 0);
    const onFrame = (): void =>
      onEvent?.({ type: 'progress', progress: { stage: STAGES[rival], done: ++done, total } });
    await inSlices(extend(project, keys[at], twin, sequence, { allowedMs, signal, onFrame }));
    signal?.throwIfAborted();
    stored[at] = readRival(project.checkpoints, keys[at]);
  }
  return {
    vertices: vertexCount(twin.cloth.mesh),
    tolerance: twin.cloth.tolerance,
    isUnfinished: !stored.every(isFinished),
    rollouts: new Map(stored.flatMap((one, at) => (one ? [[sequences[at].name, one]] : []))),
  };
}

/**
 * Simulates each rival on these simulated sequences until it has had `seconds` of processor time,
 * counting what the project has stored. With 0 it only reads that. Imported frames have no such rivals.
 */
export async function simulatedRivals(
  project: Project,
  names: readonly string[],
  seconds: number,
  context: JobContext = {},
): Promise<SimulatedRivals> {
  const resolved = project.resolved();
  const sequences = names.map((name) => resolved.sequence(name)).filter((one) => !one.recording);
  const rivals: SimulatedRivals = {};
  for (const rival of sequences.length > 0 ? SIMULATED_RIVALS : [])
    rivals[rival] = await simulateRival(project, rival, sequences, seconds, context);
  return rivals;
}
