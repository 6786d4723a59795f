// The accuracy of the auto preset. Runs are kept in their projects, so a stopped benchmark resumes.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { CONTACT_EXAMPLES } from '../../core/examples/contact-examples.ts';
import { evaluate } from '../../core/jobs/models/evaluate.ts';
import { rollout } from '../../core/jobs/models/rollout.ts';
import { train } from '../../core/jobs/models/train.ts';
import { referenceFrames } from '../../core/jobs/simulation/frame-source.ts';
import { simulatedSequence } from '../../core/jobs/simulation/reference.ts';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { evaluateModel } from '../../core/learn/evaluation/evaluate.ts';
import { boxAround } from '../../core/linalg/box.ts';
import { Random } from '../../core/linalg/random.ts';
import { Project } from '../../core/project/project.ts';
import { LearnedCloth } from '../../core/runtime/index.ts';
import type { Scene } from '../../core/scene/schema.ts';
import { HOME_VIEW } from '../../core/view/orbit-view.ts';
import { contactSheet } from '../validation/picture.ts';
import { figure, print, ratio } from './report.ts';
import { createProject, RESULTS, shakeScene } from './shake.ts';
import { shakenTshirt } from './shaken-tshirt.ts';

const STRIP_FRAMES = 8;
const LEARNED_COLOR = [250, 175, 95];
const mm = (value: number) => `${figure(value)} mm`;
const processorSeconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;

/** Simulates, trains and scores whatever an earlier run has not. */
export function autoRun(name: string, scene: Scene, settings = {}, rivalSeconds = 0) {
  return Project.use(createProject(name, scene), async (project) => {
    const [began, processorBegan] = [performance.now(), processorSeconds()];
    const { frames } = await simulate(project, undefined);
    const model = ['auto', ...Object.entries(settings).map((one) => one.join('='))].join(' ');
    const { status } = await train(project, { name: model, preset: 'auto', settings });
    const [minutes, processorMinutes] = [
      (performance.now() - began) / 60_000,
      (processorSeconds() - processorBegan) / 60,
    ];
    if (model === 'auto' || model === 'auto seed=1') saveStrip(project, model);
    const round = project.runs
      .losses(project.runs.model(model))
      .findLast((one) => one.round)?.round;
    const time =
      status === 'trained'
        ? `, ${figure(minutes)} min (${figure(processorMinutes)} of processor time)${frames > 0 ? ' with the given frames' : ''}`
        : '';
    return {
      cost: `${round?.frames} frames, ${round?.coarseFrames} of them coarse${time}`,
      model,
      bytes: project.runs.modelBytes(model),
      scores: await evaluate(project, model, {}, { rivalSeconds }),
    };
  });
}

/** The first test sequence from end to end: the reference above, and the model below. */
function saveStrip(project: Project, model: string) {
  const resolved = project.resolved();
  const { name } = resolved.sequences.find(({ role }) => role === 'test') ?? resolved.sequences[0];
  const { mesh } = resolved.cloth;
  const { length: size } = mesh.positions;
  const rows = [referenceFrames(project, name), rollout(project, model, name)].map(
    (source, row) => {
      const frames = Float64Array.from([...source.blocks()].flatMap((block) => [...block]));
      return Array.from({ length: STRIP_FRAMES }, (_, at) => {
        const frame = Math.round(((at + 1) * source.frameCount) / STRIP_FRAMES) - 1;
        const shape = frames.subarray(frame * size, (frame + 1) * size);
        return { mesh, shape, ...(row > 0 && { color: LEARNED_COLOR }) };
      });
    },
  );
  const wide = HOME_VIEW.with({ width: 240, height: 240, pitch: 0.35 }).framing(
    boxAround(rows.flat().flatMap(({ shape }) => [...shape])),
  );
  const view = wide.with({ distance: 0.66 * wide.orbit.distance });
  const file = `${path.parse(project.path).name}.png`;
  writeFileSync(path.join(RESULTS, file), contactSheet(rows, view));
}

export async function benchAutoShake() {
  for (const seed of [1, 2, 3]) {
    const { cost, scores } = await autoRun('shake-17', shakeScene(17), { seed }, 60);
    const { longRollout, settled, coarse, referenceSpread } = scores;
    print({
      work: `Shake scene, \`auto\`, seed ${seed}: ${cost}`,
      measured: `after settling ${mm(settled.rms)}`,
      baseline: `9 × 9 ${mm(coarse?.rms ?? NaN)}, floor ${mm(referenceSpread?.rms ?? NaN)}`,
      ...{ result: mm(longRollout.rms), target: '≤ 18 mm', met: longRollout.rms <= 18 },
    });
    for (const [key, target] of [
      ['strain', { most: 2.5 }],
      ['hingeAngle', { least: 0.65 }],
    ] as const) {
      print({
        work: `Its ${key} after settling`,
        measured: figure(settled[key]),
        baseline: `reference ${figure(settled.reference[key])}`,
        ...ratio(settled[key] / settled.reference[key], target),
      });
    }
  }
  const gigabytes = process.resourceUsage().maxRSS / 2 ** 20;
  print({
    ...{ work: 'Peak memory of all three, if trained in this run', measured: '' },
    ...{ result: `${figure(gigabytes)} GB`, target: '≤ 2 GB', met: gigabytes <= 2 },
  });
}

/** The furthest that any vertex goes in 10 s, in mm. */
function furthestMove(bytes: Uint8Array, closed: number[], tremor: number) {
  const cloth = LearnedCloth.load(bytes);
  const random = new Random(1);
  let furthest = 0;
  for (let frame = 0; frame < 10 * cloth.frameRate; frame++) {
    const poses = cloth
      .restPoses()
      .map((part, at) => part + (at % 7 < 3 ? tremor * random.normal() : 0));
    const moves = cloth.step(poses, closed).map((value, at) => value - cloth.startShape[at]);
    for (let at = 0; at < moves.length; at += 3)
      furthest = Math.max(furthest, 1000 * Math.hypot(...moves.subarray(at, at + 3)));
  }
  return furthest;
}

export async function benchAutoContact(names = CONTACT_EXAMPLES.map(({ name }) => name)) {
  for (const { name, scene } of CONTACT_EXAMPLES.filter((one) => names.includes(one.name))) {
    const { cost, scores, bytes } = await autoRun(name, scene);
    const [error, replay] = [scores.longRollout.rms, scores.replay?.rms ?? NaN];
    print({
      ...{ work: `\`${name}\`, \`auto\`: ${cost}`, measured: mm(error) },
      baseline: `replay ${mm(replay)}, mean shape ${mm(scores.meanShape.rms)}`,
      ...ratio(error / replay, { most: 0.5 }),
    });
    const cases = {
      held: [[1, 1], 0],
      'let go': [[0, 0], 0],
      'held with a 0.1 mm tremor': [[1, 1], 1e-4],
    };
    for (const [how, [closed, tremor]] of name === 'fold' ? Object.entries(cases) : []) {
      const furthest = furthestMove(bytes, closed as number[], tremor as number);
      print({
        ...{ work: `Its towel, ${how}, for 10 s`, measured: 'the furthest vertex' },
        ...{ result: mm(furthest), target: '< 10 mm', met: furthest < 10 },
      });
    }
  }
}

export async function benchAutoFine() {
  const { cost, scores } = await autoRun('shake-65', shakeScene(65), {}, 60);
  const [{ settled, coarse }, { strain, hingeAngle }] = [scores, scores.settled.reference];
  print({
    work: `Shake scene at 65 × 65, \`auto\`, after settling: ${cost}`,
    measured: `${mm(settled.rms)}, strain ${figure(settled.strain / strain)}×, hinge angle ${figure(settled.hingeAngle / hingeAngle)}×`,
    baseline: `17 × 17 ${mm(coarse?.settled.rms ?? NaN)}`,
    ...ratio(settled.rms / (coarse?.settled.rms ?? NaN), { most: 1 }),
  });
}

export async function benchAutoGarment() {
  const scene = shakenTshirt();
  if (!scene) throw new Error('It needs meshes/tshirt.obj in the folder of public data.');
  const { cost, scores } = await autoRun('tshirt', scene, {}, 60);
  const { settled, meanShape, coarse } = scores;
  print({
    work: `A shaken T-shirt, \`auto\`, after settling: ${cost}`,
    measured: mm(settled.rms),
    baseline: `mean shape ${mm(meanShape.settled.rms)}, coarse mesh ${mm(coarse?.settled.rms ?? NaN)}`,
    ...ratio(settled.rms / meanShape.settled.rms, { most: 0.6 }),
  });
}

/** What each part buys: the same run without it. */
export async function benchAutoParts() {
  const parts = {
    'all of it': {},
    'no extra motions': { 'data.multiple': 0 },
    'an eighth of them': { 'data.multiple': 4 },
    'no focus on errors': { 'data.focus': 0 },
    'no long rollouts': { unroll: 8, carry: 0 },
  };
  const [name, scene] = ['shake-17', shakeScene(17)];
  const row = (part: string, { longRollout, settled }) =>
    print({
      work: `Shake scene, ${part}`,
      measured: `strain ${figure(settled.strain / settled.reference.strain)}×, hinge angle ${figure(settled.hingeAngle / settled.reference.hingeAngle)}×`,
      result: mm(longRollout.rms),
    });
  for (const [part, settings] of Object.entries(parts))
    row(part, (await autoRun(name, scene, { seed: 1, ...settings })).scores);
  const { bytes } = await autoRun(name, scene, { seed: 1 });
  await Project.use(createProject(name, scene), (project) => {
    const resolved = project.resolved();
    const sequences = scene.sequences.map((one) => simulatedSequence(project, resolved, one.name));
    row('no folds', evaluateModel(bytes, resolved.cloth, sequences, { folds: false }));
  });
}
