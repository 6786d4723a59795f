import { expect, onTestFinished, test, vi } from 'vitest';
import { SecondThread } from '../../core/jobs/simulation/second-thread.ts';
import { TaskQueue } from '../../core/kernels/task-queue.ts';
import { Workspace } from '../../core/kernels/workspace.ts';
import { FABRICS } from '../../core/materials/fabrics.ts';
import { ClothSimulator } from '../../core/physics/simulator.ts';
import type { Cloth } from '../../core/scene/cloth.ts';
import { restPoses } from '../../core/scene/grasps/grasp-poses.ts';
import { obstacleAt } from '../../core/scene/obstacles/obstacle.ts';
import { COTTON, largestDifference, sheetCloth, SPRINGS } from '../support/cloths.ts';

const CLOTHS: [string, Partial<Cloth>][] = [
  ['springs in a wind', { material: SPRINGS, wind: [0, 2, 0] }],
  ['a shell', { material: FABRICS.denim, integrator: 'accurate' }],
  [
    'finite elements in contact',
    {
      material: COTTON,
      selfCollision: true,
      obstacles: [obstacleAt([0.5, 0.5, -0.11], { kind: 'sphere', radius: 0.1 }, 0.5)],
    },
  ],
];

function play(cloth: Cloth, beforeStep?: (simulator: ClothSimulator) => void) {
  const simulator = new ClothSimulator({ ...cloth, tolerance: 0.01 });
  while (simulator.frame < 15) {
    beforeStep?.(simulator);
    simulator.step(restPoses(cloth));
  }
  return simulator.positions;
}

function secondThread(clocks?: ConstructorParameters<typeof SecondThread>[0]) {
  const thread = new SecondThread(clocks);
  onTestFinished(() => thread.leave());
  return thread;
}

test.each(CLOTHS)('either half of the work on %s may come first', (_, changes) => {
  const cloth = sheetCloth(12, changes);
  const inOrder = play(cloth);
  const scratches = new Map<number, number>();
  const reversed = vi.spyOn(Workspace.prototype, 'runTasks');
  onTestFinished(() => reversed.mockRestore());
  reversed.mockImplementation(function (this: Workspace, kernel, args, tasks, bytes = 0) {
    if (!scratches.has(bytes)) scratches.set(bytes, this.reserve(Int8Array, bytes).byteOffset);
    const run = this.kernels[kernel] as (...args: number[]) => void;
    for (let task = tasks - 1; task >= 0; task--) run(...args, task, scratches.get(bytes) ?? 0);
  });
  expect(largestDifference(play(cloth), inOrder)).toBe(0);
  expect(reversed).toHaveBeenCalled();
});

test.each(CLOTHS)('a thread that comes and goes changes no frame of %s', (_, changes) => {
  const cloth = sheetCloth(33, changes);
  const thread = secondThread(() => ({ wall: 0, running: 0 }));
  const helped = play(cloth, (simulator) => {
    thread.attend(simulator, simulator.frame !== 8);
    expect(thread.isHelping).toBe(simulator.frame !== 8);
    // Gives a new thread time to start.
    if (simulator.frame % 9 === 0)
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 250);
  });
  expect(largestDifference(helped, play(cloth))).toBe(0);
});

test('the thread leaves a busy machine, tries ever less often, and stays on an idle one', () => {
  const simulator = new ClothSimulator(sheetCloth(33));
  let clocks = { wall: 0, running: 0 };
  const thread = secondThread(() => clocks);
  const shareOfHelp = (seconds: number, runningShare: number) => {
    const steps = Array.from({ length: 10 * seconds }, () => {
      clocks = { wall: clocks.wall + 100, running: clocks.running + 100 * runningShare };
      thread.attend(simulator, true);
      return thread.isHelping;
    });
    return steps.filter(Boolean).length / steps.length;
  };
  expect(shareOfHelp(5, 0.95)).toBe(1);
  expect(shareOfHelp(60, 0.5)).toBeLessThan(0.04);
  shareOfHelp(30, 0.95);
  expect(shareOfHelp(5, 0.95)).toBe(1);
});

test('a thread that has left is offered no task, in which it could be ended', () => {
  const cloth = sheetCloth(33);
  const simulator = new ClothSimulator(cloth);
  const offers = vi.spyOn(TaskQueue.prototype, 'run');
  onTestFinished(() => offers.mockRestore());
  const thread = secondThread();
  const offersInStep = (isAllowed: boolean) => {
    offers.mockClear();
    thread.attend(simulator, isAllowed);
    simulator.step(restPoses(cloth));
    return offers.mock.calls.length;
  };
  expect(offersInStep(true)).toBeGreaterThan(0);
  expect(offersInStep(false)).toBe(0);
});

test('a small cloth gets no second thread', () => {
  const thread = secondThread();
  thread.attend(new ClothSimulator(sheetCloth(9)), true);
  expect(thread.isHelping).toBe(false);
});
