import { InputError } from '../../errors/input-error.ts';
import { type ObservedMotion, sightingsOf, trimmedError } from '../../fit/marker-errors.ts';
import type { FitReport } from '../../fit/report.ts';
import {
  MaterialSearch,
  packState,
  type SearchState,
  unpackState,
  WIDEST_DEVIATION,
} from '../../fit/search.ts';
import { changedParameters, type Unknown, unknownsOf } from '../../fit/unknowns.ts';
import { WORKSPACE_BYTES } from '../../kernels/workspace.ts';
import type { Material } from '../../materials/material.ts';
import { withParameters } from '../../materials/specs.ts';
import type { Project } from '../../project/project.ts';
import type { Cloth } from '../../scene/cloth.ts';
import { siblingModule } from '../../threads/sibling-module.ts';
import { WorkerPool } from '../../threads/worker-pool.ts';
import { type JobContext, threadCount } from '../context.ts';
import { type FitPlan, planFit } from './plan.ts';
import type { FitSetup, FitTask } from './fit-worker.ts';

/** Errors that are further apart than this in time are taken to be independent. */
const BLOCK_SECONDS = 0.5;
const FEWEST_BLOCKS = 20;
/** An error of this many times the noise is more than a material can be blamed for. */
const DOUBTFUL_ERROR = 5;

const COARSE_MESH =
  'The mesh is too coarse to follow these observations, so the material was fitted on one with half the edge. A finer mesh will be nearer the real cloth.';

export interface FitResult extends FitReport {
  readonly status: 'fitted' | 'resumed';
  readonly seconds: number;
}

function blocksOf(motions: readonly ObservedMotion[], frameRate: number): Int32Array {
  const frames = motions.map((motion) => sightingsOf(motion, frameRate).map(({ frame }) => frame));
  const total = frames.reduce((sum, some) => sum + some[some.length - 1] - some[0] + 1, 0);
  const length = Math.min(BLOCK_SECONDS * frameRate, total / FEWEST_BLOCKS);
  let block = -1;
  return Int32Array.from(
    frames.flatMap((some) =>
      some.map((frame, at) =>
        at === 0 || Math.floor(frame / length) > Math.floor(some[at - 1] / length)
          ? ++block
          : block,
      ),
    ),
  );
}

function inUnitsOfNoise(
  errors: readonly Float64Array[],
  motions: readonly ObservedMotion[],
): Float64Array {
  const joined = new Float64Array(errors.reduce((sum, { length }) => sum + length, 0));
  let to = 0;
  errors.forEach((part, motion) => {
    const { noise } = motions[motion].observations;
    part.forEach((error, at) => (joined[to++] = error / noise[at % 3]));
  });
  return joined;
}

function doubtsOf(
  { integrator, material }: Cloth,
  { train, test }: FitPlan,
  before: number,
  after: number,
): string[] {
  const noise = Math.max(
    ...[...train, ...test].map(({ observations }) => 1000 * Math.hypot(...observations.noise)),
  );
  const doubts: [applies: boolean, doubt: string][] = [
    [
      test.length === 0,
      'No test sequence has observations, so the error is that of the fitted sequences. It may flatter.',
    ],
    [
      test.length > 0 && after > before,
      'The fitted material is further from the held-out observations than the old one.',
    ],
    [
      after > DOUBTFUL_ERROR * noise,
      `The error is still ${Math.round(after / noise)} times the noise. Check the observations' units, axes and "delay", and the grasps' motion.`,
    ],
    [
      integrator === undefined,
      'The "euler" integrator damps all motion, so the fitted damping is too low. Use "accurate".',
    ],
    [
      material.model !== 'shell',
      `The "${material.model}" model locks, so the fitted stiffness suits only this mesh. Use "shell".`,
    ],
  ];
  return doubts.filter(([applies]) => applies).map(([, doubt]) => doubt);
}

function findings(
  start: Material,
  material: Material,
  unknowns: readonly Unknown[],
  { point, isFree, deviations }: SearchState,
): Pick<FitReport, 'fitted' | 'undetermined' | 'followed'> {
  const fitted = unknowns.flatMap(({ name, valueAt }, at) => {
    if (!isFree[at]) return [];
    const deviation = (valueAt(point[at] + 0.01) - valueAt(point[at])) * 100 * deviations[at];
    return {
      name,
      from: start[name] ?? valueAt(0),
      to: material[name] ?? valueAt(0),
      deviation,
      isPrecise: deviations[at] <= WIDEST_DEVIATION,
    };
  });
  const followed = (['weftBend', 'weftStretch'] as const).filter(
    (name) => material[name] !== start[name] && !fitted.some((one) => one.name === name),
  );
  const left = unknowns.filter(({ name }, at) => !isFree[at] && material[name] === start[name]);
  return { fitted, followed, undetermined: ['density', ...left.map(({ name }) => name)] };
}

/** Fits the material to the training sequences' observations, and saves it in the scene. A stopped fit resumes. */
export async function fit(project: Project, context: JobContext = {}): Promise<FitResult> {
  const startedAt = performance.now();
  const plan = planFit(project);
  const { cloth, train, test, inputHash } = plan;
  const unknowns = unknownsOf(cloth.material);
  const changesAt = (point: Float64Array): Partial<Material> =>
    changedParameters(cloth.material, unknowns, point);
  const pool = new WorkerPool<FitTask, { errors?: Float64Array }>(
    siblingModule('fit-worker', import.meta.url),
    { cloth, motions: [...train, ...test] } satisfies FitSetup,
    threadCount(context, WORKSPACE_BYTES),
    context.signal,
  );
  const errorsOf = async (
    point: Float64Array,
    motions: readonly ObservedMotion[],
    isFine: boolean = false,
  ): Promise<Float64Array[] | undefined> => {
    const material = { ...cloth.material, ...changesAt(point) };
    const first = motions === train ? 0 : train.length;
    const errors = await Promise.all(
      motions.map(
        async (_, at) => (await pool.run({ material, motion: first + at, isFine })).errors,
      ),
    );
    return errors.every((part) => part !== undefined) ? errors : undefined;
  };
  const search = new MaterialSearch(
    unknowns,
    blocksOf(train, cloth.frameRate),
    async (point, isFine) => {
      const errors = await errorsOf(point, train, isFine);
      return errors && inUnitsOfNoise(errors, train);
    },
  );

  const saved = project.checkpoints.read(inputHash);
  let state = saved ? unpackState(saved) : search.start();
  let scores: number[];
  try {
    const total = search.roundsLeft(search.start());
    for (let rounds = 0; state.phase !== 'done'; rounds++) {
      const left = search.roundsLeft(state);
      const secondsLeft =
        rounds > 0 ? ((performance.now() - startedAt) * left) / (1000 * rounds) : undefined;
      context.onEvent?.({
        type: 'progress',
        progress: { stage: 'fitting', done: total - left, total, secondsLeft },
      });
      context.signal?.throwIfAborted();
      state = await search.advance(state);
      project.checkpoints.write(inputHash, packState(state));
    }
    scores = await Promise.all(
      [search.start().point, state.point].map(async (point) => {
        const errors = await errorsOf(point, test.length > 0 ? test : train);
        if (errors) return trimmedError(errors);
        throw new InputError(
          `${project.path}: a test sequence diverges. Simulate it to see where.`,
        );
      }),
    );
  } finally {
    await pool.close();
  }

  const edit = project.atomically(() => {
    if (planFit(project).inputHash !== inputHash) {
      throw new InputError(
        `${project.path}: the scene changed during the fit, so nothing was saved. Fit again.`,
      );
    }
    const { scene } = project.resolved();
    const to = withParameters(scene.material, changesAt(state.point));
    project.replaceScene({ ...scene, material: to }, scene, 'fit material');
    project.checkpoints.write(inputHash, undefined);
    return { from: scene.material, to };
  });
  const [before, after] = scores;
  const { material } = project.resolved().cloth;
  return {
    status: saved ? 'resumed' : 'fitted',
    material,
    before,
    after,
    isHeldOut: test.length > 0,
    ...findings(cloth.material, material, unknowns, state),
    doubts: [...doubtsOf(cloth, plan, before, after), ...(state.isFine ? [COARSE_MESH] : [])],
    edit,
    seconds: (performance.now() - startedAt) / 1000,
  };
}
