import { readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { parseScene } from '../../core/scene/schema.ts';
import { decodeMesh, decodeTrack } from '../../core/service/api/binary.ts';
import { DENIM, editScene, openProject, QUAD_OBJ, sheetProjectFile } from '../project/fixtures.ts';
import { serve } from './running-service.ts';

test('every example opens, and the last twelve projects survive a restart', async () => {
  const { client, close, projectsFolder } = await serve();
  expect(await client.get('project', {})).toBeNull();
  const { examples } = await client.get('startPage', {});
  expect(examples.length).toBeGreaterThan(0);
  const paths: string[] = [];
  for (const { name } of examples) {
    const project = await client.post('createFromExample', { example: name });
    expect(new Set(project.sequences.map(({ status }) => status))).toEqual(new Set(['empty']));
    paths.unshift(project.path);
  }
  await close();

  const restarted = (await serve({ projectsFolder })).client;
  const { recent } = await restarted.get('startPage', {});
  expect(recent.map((project) => project.path)).toEqual(paths.slice(0, 12));
  expect((await restarted.post('openProject', { path: paths[0] })).path).toBe(paths[0]);
  await restarted.post('closeProject', {});
  expect(await restarted.get('project', {})).toBeNull();
});

test('a project’s name stays a file name inside the projects folder', async () => {
  const { client, projectsFolder } = await serve();
  for (const name of ['../up', '../up', 'a/b: "c"', '..', 'NUL']) {
    const project = await client.post('createFromSheet', { name });
    expect(path.dirname(project.path)).toBe(projectsFolder);
  }
  expect(readdirSync(projectsFolder).filter((file) => file.endsWith('.selvage'))).toHaveLength(5);
});

test('an uploaded mesh is inspected, then imported at its scale', async () => {
  const { client } = await serve();
  const [fileName, bytes] = ['Quad.OBJ', new Blob([QUAD_OBJ])];
  const report = await client.upload('inspectMesh', { fileName }, bytes);
  expect(report).toMatchObject({ vertices: 4, triangles: 2, area: 2 });
  const project = await client.upload('createFromMesh', { fileName, scale: 0.5 }, bytes);
  const repairs = [{ ...report.repairs[0], places: [[4.5, 4.5, 4.5]] }];
  expect(project).toMatchObject({ name: 'Quad', mesh: { area: 0.5, repairs } });
  const { positions, triangles, ...maps } = decodeMesh(await client.get('restMesh', {}));
  expect([...positions]).toEqual([0, 0, 0, 1, 0, 0, 1, 0.5, 0, 0, 0.5, 0]);
  expect(triangles).toHaveLength(6);
  expect([...maps.sourceVertex]).toEqual([0, 1, 2, 3]);
  expect([...maps.meshVertex]).toEqual([0, 1, 2, 3, -1]);
});

test('a broken mesh or a missing project leaves the open project, and no file', async () => {
  const projectPath = sheetProjectFile();
  const { client, projectsFolder } = await serve({ projectPath });
  const broken = client.upload('createFromMesh', { fileName: 'torn.obj' }, new Blob(['f 1 2 9']));
  await expect(broken).rejects.toThrow(/torn\.obj/);
  await expect(client.post('openProject', { path: 'gone.selvage' })).rejects.toThrow(/no such/);
  expect((await client.get('project', {}))?.path).toBe(projectPath);
  expect(readdirSync(projectsFolder)).toEqual(['.recent.json']);
});

test('an edit with an added motion file is saved before its reply', async () => {
  const projectPath = sheetProjectFile();
  const { client } = await serve({ projectPath });
  const { scene } = await client.post('openProject', { path: projectPath });
  const table = 'time,left_x,left_y,left_z,right_x,right_y,right_z\n0,0,0,0,1,0,0\n1,0,0,6,1,0,6';
  const file = await client.upload('addFile', { fileName: 'lift.csv' }, new Blob([table]));
  const lift = { name: 'lift', role: 'test', frames: 30, motion: { kind: 'file', ...file } };
  const lifted = parseScene({ ...scene, sequences: [lift] });
  const edited = await client.post('replaceScene', { scene: lifted });
  expect(openProject(projectPath).resolved().scene).toEqual(edited.scene);

  const track = decodeTrack(await client.get('track', { sequence: 'lift' }));
  expect(track).toMatchObject({ frameCount: 30, graspCount: 2 });
  expect(track.poses[10 * 14 + 2]).toBeCloseTo(1, 9);

  const refused = client.post('replaceScene', { scene: { ...scene, frameRate: -1 } });
  await expect(refused).rejects.toThrow(/frameRate/);
  expect(await client.get('project', {})).toEqual(edited);
});

test('the window hears of an edit by another program', async () => {
  const projectPath = sheetProjectFile();
  const { client } = await serve({ projectPath });
  editScene(openProject(projectPath), { material: DENIM });
  await client.heard((event) => event !== client.events[0]);
  expect(client.events[1]).toMatchObject({ project: { scene: { material: DENIM } } });
});
