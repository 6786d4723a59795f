import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import path from 'node:path';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { ClothSimulator } from '../../core/physics/simulator.ts';
import { Project } from '../../core/project/project.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import type { Scene } from '../../core/scene/schema.ts';
import { milliseconds, print, ratio } from './report.ts';
import { createProject, shake, shakeScene, YARDSTICKS } from './shake.ts';

const FRAMES = 120;
const times = new Map<string, number>();

function once(key: string, measure: () => number) {
  if (!times.has(key)) times.set(key, measure());
  return times.get(key) as number;
}

/** ms a frame of the faster of the yardstick's two methods. */
export function nativeTime(resolution: number) {
  return once(`native ${resolution}`, () => {
    const run = (method: string, timeout?: number) => {
      const args = [
        method,
        `${resolution}`,
        path.join(YARDSTICKS, 'shake/motion-01.csv'),
        `${FRAMES}`,
      ];
      return JSON.parse(
        execFileSync(path.join(YARDSTICKS, 'native-sheet'), args, { encoding: 'utf8', timeout }),
      ).msPerFrame as number;
    };
    const lbfgs = run('lbfgs');
    try {
      return Math.min(lbfgs, run('newton', Math.ceil(lbfgs * FRAMES) + 3000));
    } catch (error) {
      // Still running when the other had long finished, it cannot be the faster.
      if ((error as { code?: string }).code === 'ETIMEDOUT') return lbfgs;
      throw error;
    }
  });
}

export function referenceTime(resolution: number, changes: object = {}) {
  return once(`${resolution} ${JSON.stringify(changes)}`, () => {
    const { cloth, track } = shake(resolution, changes);
    const motion = track('shake-01');
    const simulator = new ClothSimulator(cloth);
    const started = performance.now();
    for (let frame = 1; frame < FRAMES; frame++) {
      if (!simulator.step(posesAt(motion, frame)).converged)
        throw new Error(`Frame ${frame} was not solved.`);
    }
    return (performance.now() - started) / (FRAMES - 1);
  });
}

export function benchSimulator() {
  for (const side of [33, 65]) {
    const [ours, fem, native] = [
      referenceTime(side),
      referenceTime(side, { material: { fabric: 'cotton' } }),
      nativeTime(side),
    ];
    print({
      work: `Reference frame, ${side} × ${side}`,
      measured: milliseconds(ours),
      baseline: `native ${milliseconds(native)}`,
      ...ratio(ours / native, { most: 0.5 }),
    });
    print({
      work: 'The same with FEM cotton',
      measured: milliseconds(fem),
      baseline: `mass-spring ${milliseconds(ours)}`,
      ...ratio(fem / ours, { most: 2 }),
    });
  }
}

/** The time to simulate these sequences into a new project, on two threads and on one. */
async function compareThreads(work: string, scene: Scene, names: string[], least: number) {
  const perFrame: number[] = [];
  const solving: string[] = [];
  for (const threads of [1, 2]) {
    const file = createProject(`threads-${process.pid}`, scene);
    try {
      const started = performance.now();
      const { frames, msPerFrame } = await Project.use(file, (project) =>
        simulate(project, names, { threads }),
      );
      perFrame.push((performance.now() - started) / frames);
      solving.push(`${milliseconds(msPerFrame)} to solve one`);
    } finally {
      rmSync(file);
    }
  }
  const [one, two] = perFrame;
  print({
    work: `${work}, two threads`,
    measured: `${milliseconds(two)} a frame; ${solving[1]}`,
    baseline: `one thread ${milliseconds(one)}; ${solving[0]}`,
    ...ratio(one / two, { least }),
  });
}

export function benchThreads() {
  const names = [1, 2, 3, 4, 5, 6].map((number) => `shake-0${number}`);
  return compareThreads('Six sequences into a project', shakeScene(33), names, 1.8);
}

export async function benchOneSequence() {
  const sequences = [{ ...shakeScene(65).sequences[0], frames: 2 * FRAMES }];
  const cloths = {
    'mass-spring, `euler`': {},
    '`woven-cotton`, `accurate`': { material: { fabric: 'woven-cotton' }, integrator: 'accurate' },
  };
  for (const [name, changes] of Object.entries(cloths)) {
    const scene = shakeScene(65, { ...changes, sequences });
    await compareThreads(`One sequence, 65 × 65, ${name}`, scene, [sequences[0].name], 1.4);
  }
}
