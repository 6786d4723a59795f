// The reference against closed forms, standard trials and a real cloth.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fit } from '../../core/jobs/fitting/fit.ts';
import { rollout } from '../../core/jobs/models/rollout.ts';
import { train } from '../../core/jobs/models/train.ts';
import { createFromSceneFile } from '../../core/jobs/projects/create.ts';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { FABRICS } from '../../core/materials/fabrics.ts';
import { warpDirections } from '../../core/materials/grain.ts';
import { resolveMaterial } from '../../core/materials/specs.ts';
import { ClothSimulator } from '../../core/physics/simulator.ts';
import { Project } from '../../core/project/project.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { HOME_VIEW } from '../../core/view/orbit-view.ts';
import { observedProject, type Setup } from '../fit/synthetic.ts';
import { storedFrames } from '../project/fixtures.ts';
import { NO_OUTSIDE_DATA, outsideData } from '../support/outside-data.ts';
import { simulated } from '../support/small-run.ts';
import { contactSheet } from '../validation/picture.ts';
import { hemError } from '../validation/real-swing.ts';
import {
  bigSwing,
  cantilever,
  cusick,
  distanceBetween,
  edgeOnFall,
  elastica,
  pendulum,
} from '../validation/trials.ts';
import { figure, milliseconds, print, ratio } from './report.ts';
import { RESULTS, shake } from './shake.ts';

const WOVEN = FABRICS['woven-cotton'];
const EDGES = [0.015, 0.01, 0.005];
/** None was found for jersey or towelling. */
const PUBLISHED_DRAPES = {
  'woven-cotton': [0.6, 0.76],
  silk: [0.2, 0.4],
  denim: [0.7, 0.9],
  'wool-suiting': [0.4, 0.7],
  jersey: undefined,
  towelling: undefined,
} as const;

const percent = (share: number) => `${figure(100 * share)}%`;
const within = (error: number, most: number) => ({
  result: percent(error),
  target: `≤ ${percent(most)}`,
  met: Math.abs(error) <= most,
});
const largest = (values: number[]) =>
  values.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most));

function savePicture(name: string, png: Buffer) {
  mkdirSync(RESULTS, { recursive: true });
  writeFileSync(path.join(RESULTS, name), png);
}

async function inScratchFolder(work: (folder: string) => Promise<void>) {
  mkdirSync(RESULTS, { recursive: true });
  const folder = mkdtempSync(path.join(RESULTS, 'fit-'));
  await work(folder).finally(() => rmSync(folder, { recursive: true }));
}

function motion() {
  const [accurate, euler] = [pendulum(), pendulum({ integrator: undefined })];
  print({
    work: 'Undamped sheet, swing lost in a period',
    measured: percent(accurate.loss),
    baseline: `euler ${percent(euler.loss)}`,
    ...within(accurate.loss, 0.02),
  });
  print({
    work: 'Its period',
    measured: `${accurate.period.toFixed(3)} s`,
    baseline: `a chain ${accurate.chainPeriod.toFixed(3)} s`,
    ...within(accurate.period / accurate.chainPeriod - 1, 0.02),
  });
  const swings = {
    '`cotton`': undefined,
    '`woven-cotton`': WOVEN,
    '`cotton` without grid viscosity': { ...FABRICS.cotton, damping: 0.3, internalDamping: 0 },
  };
  for (const [name, material] of Object.entries(swings)) {
    const converged = bigSwing({ frameRate: 1920 }, material);
    const [ours, plain] = [{}, { integrator: undefined }].map((changes) =>
      distanceBetween(bigSwing(changes, material), converged),
    );
    const target = material?.internalDamping === 0 ? {} : { target: '≤ 5 mm', met: ours <= 5 };
    print({
      work: `Large swing of ${name}, against 1,920 frames a second`,
      measured: `${figure(ours)} mm`,
      baseline: `euler ${figure(plain)} mm`,
      result: `${figure(ours)} mm`,
      ...target,
    });
  }
  const fall = edgeOnFall(WOVEN);
  print({
    work: 'Edge-on fall in 1 s',
    measured: `${fall.toFixed(3)} m`,
    baseline: `4.905 m; \`cotton\` ${figure(edgeOnFall(FABRICS.cotton))} m`,
    ...within(fall / 4.905 - 1, 0.02),
  });
}

function bending() {
  const gammas = [1, 3, 10, 30, 100];
  for (const pattern of ['rising', 'falling', 'irregular'] as const) {
    for (const thread of ['warp', 'weft'] as const) {
      const errors = gammas.map(
        (gamma) => cantilever(WOVEN, gamma, pattern, thread).ratio / elastica(gamma) - 1,
      );
      print({
        work: `Cantilever at ${gammas.join(', ')}; ${pattern} diagonals, ${thread}`,
        measured: errors.map(percent).join(', '),
        baseline: 'the elastica',
        ...within(largest(errors), 0.05),
      });
    }
  }
  const strips = gammas.map((gamma) => {
    const { mesh, shape } = cantilever(WOVEN, gamma, 'irregular', 'warp');
    return { mesh, shape: shape.map((part) => part / mesh.positions[mesh.positions.length - 3]) };
  });
  const view = HOME_VIEW.with({ width: 200, height: 220, yaw: 0.3, pitch: 0.35 });
  savePicture(
    'cantilevers.png',
    contactSheet([strips], view.framing({ min: [0.1, 0, -0.8], max: [0.9, 0.2, 0] })),
  );
}

function drape() {
  const view = HOME_VIEW.with({ width: 190, height: 170, pitch: 0.7 }).framing({
    min: [-0.1, -0.1, -0.07],
    max: [0.1, 0.1, 0],
  });
  const presets = Object.entries(PUBLISHED_DRAPES).map(([name, range]) => {
    const discs = EDGES.map((edge) => cusick(FABRICS[name as keyof typeof FABRICS], edge, 3));
    const values = discs.map(({ coefficient }) => coefficient);
    print({
      work: `Drape of \`${name}\` at 15, 10 and 5 mm`,
      measured: values.map((value) => value.toFixed(2)).join(', '),
      result: `${Math.min(...values).toFixed(2)} to ${Math.max(...values).toFixed(2)}`,
      ...(range && {
        target: range.join(' to '),
        met: values.every((value) => value >= range[0] && value <= range[1]),
      }),
    });
    return discs;
  });
  savePicture(
    'drapes.png',
    contactSheet(
      EDGES.map((_, at) => presets.map((discs) => discs[at])),
      view,
    ),
  );
  for (const [stated, density] of [
    [0.2, 0.2],
    [0.35, 0.08],
    [0.55, 0.15],
    [0.7, 0.3],
    [0.85, 0.45],
  ]) {
    const values = EDGES.map(
      (edge) => cusick(resolveMaterial({ density, drape: stated }), edge, 4).coefficient,
    );
    const error = largest(values.map((value) => value - stated));
    print({
      work: `Stated drape ${stated}`,
      measured: values.map((value) => value.toFixed(2)).join(', '),
      result: error.toFixed(3),
      target: '≤ 0.08',
      met: Math.abs(error) <= 0.08,
    });
  }
}

async function recovery() {
  const start = { fabric: 'woven-cotton' };
  const truth = {
    ...start,
    bend: 6e-5,
    weftBend: 3.5e-5,
    drag: 0.7,
    addedMass: 0.3,
    linearDrag: 0.2,
  } as const;
  const common = { start, truth, frames: 180, fineness: 3, outliers: 0.02 };
  const setups: Setup[] = [
    { ...common, size: 0.2, cells: 8, held: 'clamp' },
    { ...common, size: 0.3, cells: 10, held: 'corners' },
  ];
  for (const setup of setups) {
    await inScratchFolder(async (folder) => {
      const { fitted, undetermined, before, after, seconds } = await Project.use(
        observedProject(folder, setup),
        (project) => fit(project),
      );
      const known = resolveMaterial(truth as never);
      const errors = fitted.map(({ name, to, isPrecise }) => ({
        name,
        isPrecise,
        error: to / (known[name] as number) - 1,
      }));
      print({
        work: `Fit to simulated markers, held by its ${setup.held}, in ${figure(seconds)} s`,
        measured: errors
          .map(
            ({ name, error, isPrecise }) =>
              `${name} ${percent(error)}${isPrecise ? '' : ' (said to be rough)'}`,
          )
          .join(', '),
        baseline: `${figure(before)} to ${figure(after)} mm; left alone: ${undetermined.join(', ')}`,
        ...within(
          largest(errors.filter(({ isPrecise }) => isPrecise).map(({ error }) => error)),
          0.15,
        ),
      });
    });
  }
}

function realCloth() {
  const scene = outsideData('swing/scene.json');
  if (!scene) throw new Error(NO_OUTSIDE_DATA);
  return inScratchFolder(async (folder) => {
    const file = path.join(folder, 'swing.selvage');
    createFromSceneFile(file, scene);
    await Project.use(file, async (project) => {
      const { cloth } = project.resolved();
      const unfitted = (changes: object) =>
        hemError(project, (name) =>
          simulated({ ...cloth, ...changes }, project.resolved().sequence(name).track),
        );
      const baseline = `\`cotton\` ${figure(unfitted({ integrator: undefined }))} mm with euler, ${figure(unfitted({}))} with accurate; \`woven-cotton\` ${figure(unfitted({ material: WOVEN, warp: warpDirections(project.resolved().imported) }))}`;
      const { seconds, material } = await fit(project);
      await simulate(project, undefined);
      const error = hemError(project, (name) => storedFrames(project, name));
      print({
        work: `Real swing, hem error after a fit of ${figure(seconds)} s`,
        measured: JSON.stringify(material),
        baseline,
        result: `${figure(error)} mm`,
        target: '≤ 22 mm, in 300 s',
        met: error <= 22 && seconds < 300,
      });
      await train(project, { name: 'twin' });
      const learned = hemError(project, (name) =>
        [...rollout(project, 'twin', name).blocks()].flatMap((block) => [...block]),
      );
      print({
        work: 'A `quick` model of the fitted cloth, against the real one',
        measured: `${figure(learned)} mm`,
        result: `${figure(learned)} mm`,
      });
    });
  });
}

/** The two integrators take turns, frame by frame, so that they meet the same load. */
function cost() {
  const materials = {
    'mass-spring': {},
    '`cotton`': { material: { fabric: 'cotton' } },
    '`woven-cotton`': { material: { fabric: 'woven-cotton' } },
  };
  for (const [name, changes] of Object.entries(materials)) {
    const scenes = ['euler', 'accurate'].map((integrator) => shake(33, { ...changes, integrator }));
    const simulators = scenes.map(({ cloth }) => new ClothSimulator(cloth));
    const track = scenes[0].track('shake-01');
    const times = [0, 0];
    for (let frame = 1; frame < track.frameCount; frame++) {
      simulators.forEach((simulator, at) => {
        const started = performance.now();
        simulator.step(posesAt(track, frame));
        times[at] += (performance.now() - started) / (track.frameCount - 1);
      });
    }
    print({
      work: `Accurate frame of ${name}, 33 × 33`,
      measured: milliseconds(times[1]),
      baseline: `euler ${milliseconds(times[0])}`,
      ...ratio(times[1] / times[0], { most: 2 }),
    });
  }
}

export const VALIDATION = {
  motion,
  bending,
  drape,
  recovery,
  'real-cloth': realCloth,
  'integrator-cost': cost,
};

export async function benchValidation() {
  for (const part of Object.values(VALIDATION)) await part();
}
