import { expect, test, vi } from 'vitest';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { ClothEnergy } from '../../core/physics/cloth-energy.ts';
import { projectState } from '../../core/project/project-state.ts';
import type { Project } from '../../core/project/project.ts';
import { FRAME_SIZE, openProject, sheetProject, storedFrames } from '../project/fixtures.ts';

const NAMES = ['small', 'medium', 'unseen'];

/** Worked out afresh from the stored positions, for every frame after the first. */
function residuals(project: Project, name: string): number[] {
  const energy = new ClothEnergy(project.resolved().cloth);
  const frames = storedFrames(project, name);
  const at = (frame: number): Float64Array => {
    const start = Math.max(0, frame) * FRAME_SIZE;
    return frames.subarray(start, start + FRAME_SIZE);
  };
  return Array.from({ length: frames.length / FRAME_SIZE - 1 }, (_, last) =>
    energy.relativeResidual(at(last - 1), at(last), at(last + 1)),
  );
}

test.each([
  ['mass-spring', {}],
  ['FEM', { material: { fabric: 'cotton' } }],
  ['tightly solved', { tolerance: 1e-6 }],
  // So thick that the sphere meets only vertices, which is the contact that L_phys knows.
  [
    'colliding',
    { thickness: 0.08, obstacles: [{ kind: 'sphere', center: [0.5, 0.5, -0.4], radius: 0.3 }] },
  ],
])('every stored frame of a %s cloth meets the tolerance', async (_, changes) => {
  const project = sheetProject(changes);
  expect(await simulate(project, undefined)).toMatchObject({ frames: 180, unconverged: 0 });
  const reopened = openProject(project.path);
  const { mesh, tolerance } = reopened.resolved().cloth;
  const all = NAMES.flatMap((name) => residuals(reopened, name));
  expect(all).toHaveLength(3 * 59);
  expect(Math.max(...all)).toBeLessThanOrEqual(tolerance);
  expect(storedFrames(reopened, 'small').subarray(0, FRAME_SIZE)).toEqual(mesh.positions);
});

test('an edit by another process as a simulation starts neither fails it nor reaches its frames', async () => {
  const [project, alone] = [sheetProject(), sheetProject()];
  const before = project.resolved();
  const other = openProject(project.path);
  const sequences = before.scene.sequences.map((one) => ({ ...one, name: `${one.name} 2` }));
  vi.spyOn(project, 'resolved').mockImplementationOnce(() => {
    other.replaceScene({ ...before.scene, sequences, frameRate: 30 });
    return before;
  });
  await Promise.all([project, alone].map((one) => simulate(one, undefined)));
  const { inputHash, frames } = before.sequence('small');
  expect(project.frames.read(inputHash, 0, frames)).toEqual(storedFrames(alone, 'small'));
});

test('frames that miss the tolerance are stored, and reported each time', async () => {
  const tolerance = 1e-9;
  const material = { model: 'mass-spring', density: 0.001, stretch: 1e7, bend: 0.2, damping: 1 };
  const project = sheetProject({ tolerance, material }, 6);
  const { unconverged } = await simulate(project, ['small']);
  expect(unconverged).toBeGreaterThan(0);
  expect(residuals(project, 'small').filter((one) => one > tolerance)).toHaveLength(unconverged);
  expect(await simulate(project, ['small'])).toMatchObject({ frames: 0, unconverged });
  expect(projectState(project).sequences[0]).toMatchObject({ framesDone: 6, unconverged });
});

test('a diverging sequence is named with its frame, and keeps the frames before', async () => {
  const material = { model: 'fem', density: 1e-300, stretch: 1e12, bend: 0 };
  const project = sheetProject({ material }, 8);
  const failure = await simulate(project, ['small']).catch((error: Error) => error.message);
  const [{ status, framesDone }] = projectState(project).sequences;
  expect(failure).toMatch(new RegExp(`sequence "small", frame ${framesDone}: .*diverged`));
  expect(status).toBe('partial');
  expect(storedFrames(project, 'small').every(Number.isFinite)).toBe(true);
});

test('the number of threads does not change the frames', async () => {
  const [serial, parallel] = [sheetProject(), sheetProject()];
  await simulate(serial, undefined, { threads: 1 });
  await simulate(parallel, undefined, { threads: 3 });
  for (const name of NAMES) {
    expect(storedFrames(parallel, name)).toEqual(storedFrames(serial, name));
  }
});

test('a lone sequence has the same frames with a thread to spare', async () => {
  const mesh = { kind: 'sheet', resolution: 33, size: 1 };
  const grasps = [
    { name: 'left', vertices: [0] },
    { name: 'right', vertices: [32] },
  ];
  const [alone, helped] = [0, 1].map(() => sheetProject({ mesh, grasps }, 60));
  await simulate(alone, ['small'], { threads: 1 });
  await simulate(helped, ['small'], { threads: 2 });
  expect(
    Buffer.from(storedFrames(helped, 'small').slice().buffer).equals(
      Buffer.from(storedFrames(alone, 'small').slice().buffer),
    ),
  ).toBe(true);
});

test('a cancelled simulation resumes to the frames of an uninterrupted one', async () => {
  const frames = 12_000;
  const [whole, resumed] = [sheetProject({}, frames), sheetProject({}, frames)];
  await simulate(whole, ['small']);

  const controller = new AbortController();
  const cancelled = simulate(resumed, ['small'], {
    signal: controller.signal,
    onEvent: ({ type }) => type === 'frames' && controller.abort(),
  });
  await expect(cancelled).rejects.toMatchObject({ name: 'AbortError' });
  const [{ status, framesDone }] = projectState(resumed).sequences;
  expect(status).toBe('partial');

  expect((await simulate(resumed, ['small'])).frames).toBe(frames - framesDone);
  const [a, b] = [whole, resumed].map((one) => Buffer.from(storedFrames(one, 'small').buffer));
  expect(a.equals(b)).toBe(true);
});

test('two connections may simulate one project at once', async () => {
  const [alone, shared] = [sheetProject(), sheetProject()];
  const projects = [alone, shared, openProject(shared.path)];
  await Promise.all(projects.map((project) => simulate(project, ['medium'])));
  expect(storedFrames(shared, 'medium')).toEqual(storedFrames(alone, 'medium'));
});
