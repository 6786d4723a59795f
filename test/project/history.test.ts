import path from 'node:path';
import Database from 'better-sqlite3';
import { describe, expect, test } from 'vitest';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { projectState } from '../../core/project/project-state.ts';
import { describeChanges } from '../../core/scene/scene-changes.ts';
import { commandIn } from '../cli/selvage.ts';
import { copyOfFixture } from '../fixtures/copies.ts';
import { serve } from '../service/running-service.ts';
import {
  editScene,
  openProject,
  sheetProject,
  sheetProjectFile,
  temporaryFolder,
} from './fixtures.ts';

async function opened() {
  const [{ client }, file] = [await serve(), sheetProjectFile({}, 5)];
  const { scene } = await client.post('openProject', { path: file });
  return {
    ...{ client, file, scene },
    edit: (thickness: number, amends?: boolean) =>
      client.post('replaceScene', {
        scene: { ...scene, thickness },
        label: `to ${thickness}`,
        amends,
      }),
    go: async (way: 'undo' | 'redo') => (await client.post(way, {})).scene.thickness,
  };
}

describe("a project's history", () => {
  test('undoes and redoes after the project is opened again', async () => {
    const { client, file, edit, go } = await opened();
    await edit(0.01);
    await edit(0.02);
    await go('undo');
    await client.post('closeProject', {});
    expect(await client.post('openProject', { path: file })).toMatchObject({
      undoLabel: 'to 0.01',
      redoLabel: 'to 0.02',
    });
    expect([await go('undo'), await go('redo'), await go('redo')]).toEqual([undefined, 0.01, 0.02]);
    await expect(go('redo')).rejects.toThrow('There is nothing to redo.');
  });

  test('keeps what was undone before another edit, and what typing went through', async () => {
    const { client, edit, go } = await opened();
    await edit(0.01);
    await go('undo');
    expect((await edit(0.02)).redoLabel).toBeUndefined();
    await edit(0.03, true);
    expect([await go('undo'), await go('redo')]).toEqual([undefined, 0.03]);
    const versions = await client.get('history', {});
    expect(versions.map(({ label, isCurrent }) => [label, isCurrent])).toEqual([
      ['to 0.03', true],
      ['to 0.02', false],
      ['to 0.01', false],
      ['the first scene', false],
    ]);
    expect((await client.post('restoreScene', { id: versions[2].id })).scene.thickness).toBe(0.01);
    expect(await go('undo')).toBe(0.03);
    await expect(client.post('restoreScene', { id: 99 })).rejects.toThrow('has no version 99');
  });

  test('records neither a refused edit nor one that changes nothing', async () => {
    const { client, edit } = await opened();
    await edit(0.01);
    await edit(0.01);
    await expect(edit(-1)).rejects.toThrow('thickness');
    expect(await client.get('history', {})).toHaveLength(2);
  });

  test('brings a scene back with its frames, and with a motion that it had broken', async () => {
    const project = sheetProject({}, 5);
    await simulate(project, undefined, { threads: 1 });
    const statuses = () => [
      ...new Set(projectState(project).sequences.map(({ status }) => status)),
    ];
    editScene(project, { grasps: [...project.scene().grasps, { name: 'third', vertices: [24] }] });
    editScene(project, { sequences: [] });
    project.restoreScene(2);
    expect(statuses()).toEqual(['invalid']);
    project.restoreScene(1);
    expect(statuses()).toEqual(['done']);
  });

  test.each([1, 2])('begins at the scene that a project of format %i had', (version) => {
    const project = openProject(copyOfFixture(temporaryFolder(), version));
    const before = projectState(project);
    editScene(project, { thickness: 0.01 });
    project.restoreScene(1);
    expect(projectState(project)).toMatchObject({
      scene: before.scene,
      sequences: before.sequences,
      runs: before.runs,
    });
  });

  test('reports a damaged version, and still takes edits', () => {
    const project = sheetProject({}, 5);
    editScene(project, { thickness: 0.01 });
    const outside = new Database(project.path);
    outside.exec("UPDATE history SET scene = x'00'");
    outside.close();
    expect(() => project.restoreScene(1)).toThrow('version 1 of its scene cannot be read');
    editScene(project, { thickness: 0.02 });
    expect(project.history.replaying('undo').scene.thickness).toBe(0.01);
  });

  test('is listed, restored and deleted on the command line', async () => {
    const project = sheetProject({}, 5);
    editScene(project, { frameRate: 30 });
    const selvage = commandIn(path.dirname(project.path));
    expect(await selvage.text('history sheet.selvage --restore 1')).toMatch(
      /^\* 3 .* UTC {2}restore version 1 \(frameRate: 30 → 60\)\n {2}2 /,
    );
    expect(await selvage.json('prune sheet.selvage --history')).toMatchObject({ versions: 3 });
    expect([project.history.list(), project.scene().frameRate]).toEqual([[], 60]);
  });
});

test('an edit is described by its first few changes', () => {
  const before = { material: { density: 0.2 }, wind: [0, 0, 0], grasps: [{ name: 'a' }] };
  expect(
    describeChanges(before, { ...before, material: { density: 0.123456 }, wind: [1, 0, 0] }),
  ).toBe('material.density: 0.2 → 0.1235; wind: [0,0,0] → [1,0,0]');
  expect(describeChanges(before, { grasps: [], a: 1 })).toBe(
    'grasps: 1 → 0; a: none → 1; material: {"density":0.2} → none; and more',
  );
});
