import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { projectState } from '../../core/project/project-state.ts';
import type { Project } from '../../core/project/project.ts';
import { DENIM, editScene, openProject, sheetProject, swingTable } from './fixtures.ts';

function statuses(project: Project): string[] {
  return projectState(project).sequences.map(({ status }) => status);
}

async function simulatedProject(): Promise<Project> {
  const project = sheetProject();
  await simulate(project, undefined);
  return project;
}

function withFirstMotion(project: Project, table: string): object {
  const path = project.files.add('new.csv', Buffer.from(table));
  const [first, ...others] = project.resolved().scene.sequences;
  return { sequences: [{ ...first, motion: { kind: 'file', path } }, ...others] };
}

test('an edit marks frames out of date, and undoing it brings them back', async () => {
  const project = await simulatedProject();
  const { scene } = project.resolved();
  editScene(project, { material: DENIM });
  expect(statuses(project)).toEqual(Array(3).fill('out-of-date'));
  expect(projectState(project).sequences[0].framesDone).toBe(60);
  expect((await simulate(project, undefined)).frames).toBe(180);

  project.replaceScene(scene);
  expect(statuses(project)).toEqual(Array(3).fill('done'));
  expect((await simulate(project, undefined)).frames).toBe(0);
});

test('a new motion puts only its own sequence out of date', async () => {
  const project = await simulatedProject();
  editScene(project, withFirstMotion(project, swingTable(60, 0.02)));
  expect(statuses(project)).toEqual(['out-of-date', 'done', 'done']);
  expect((await simulate(project, undefined)).frames).toBe(60);
});

test('renaming a sequence or changing its role redoes nothing', async () => {
  const project = await simulatedProject();
  const { sequences } = project.resolved().scene;
  const renamed = sequences.map((one) => ({ ...one, name: `${one.name}-2`, role: 'test' }));
  editScene(project, { sequences: renamed });
  expect(statuses(project)).toEqual(Array(3).fill('done'));
  editScene(project, { material: DENIM });
  expect(statuses(project)).toEqual(Array(3).fill('out-of-date'));
});

test('an edit is in the file at once, for another connection to see', () => {
  const project = sheetProject();
  const other = openProject(project.path);
  editScene(project, { frameRate: 120 });
  expect(other.resolved().cloth.frameRate).toBe(120);
});

test('a grasp that a motion table lacks is accepted, and marks the sequence invalid', async () => {
  const project = sheetProject();
  const { grasps } = project.resolved().scene;
  editScene(project, { grasps: [...grasps, { name: 'hem', vertices: [24] }] });
  expect(statuses(project)).toEqual(Array(3).fill('invalid'));
  await expect(simulate(project, undefined)).rejects.toThrow(/hem/);
});

test.each<[string, (project: Project) => object, RegExp]>([
  ['a grasp out of range', () => ({ grasps: [{ name: 'left', vertices: [25] }] }), /25/],
  ['a negative stiffness', () => ({ material: { ...DENIM, stretch: -1 } }), /stretch/],
  ['an unknown key', () => ({ gravity: 3 }), /gravity/],
  ['a file it does not hold', () => ({ mesh: { kind: 'file', path: '../a.obj' } }), /a\.obj/],
  [
    'NaN in a motion',
    (project) => withFirstMotion(project, swingTable(60, 0.1).replace(/0$/, 'NaN')),
    /new\.csv/,
  ],
])('a scene with %s is refused, and changes nothing', (_, edit, message) => {
  const project = sheetProject();
  const changes = edit(project);
  const [bytes, state] = [readFileSync(project.path), projectState(project)];
  expect(() => editScene(project, changes)).toThrow(message);
  expect(readFileSync(project.path).equals(bytes)).toBe(true);
  expect(projectState(project)).toEqual(state);
});
