import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createFromScene } from '../../core/jobs/projects/create.ts';
import { prune } from '../../core/jobs/projects/prune.ts';
import { ResolvedScene } from '../../core/project/resolved-scene.ts';
import { parseScene, parseSceneFile } from '../../core/scene/schema.ts';
import { editScene, sheetProject, temporaryFolder } from '../project/fixtures.ts';
import { NO_OUTSIDE_DATA, outsideData } from '../support/outside-data.ts';
import { motiveLog } from '../support/robot-logs.ts';

/** 1 s of a 3 × 3 sheet, whose vertex 2 rests at (1, 0, 0). */
const sceneWith = (observations: object, sequence?: object, mesh?: object) =>
  parseScene({
    mesh: { kind: 'sheet', resolution: 3, ...mesh },
    material: { fabric: 'cotton' },
    grasps: [{ name: 'hand', vertices: [0] }],
    sequences: [
      {
        name: 's',
        frames: 61,
        motion: { kind: 'still' },
        observations: { path: 'seen.csv', ...observations },
        ...sequence,
      },
    ],
  });

function read(table: string, observations = {}, motionTable?: string) {
  const motion = motionTable && { motion: { kind: 'file', path: 'hand.csv' } };
  const resolved = new ResolvedScene(sceneWith(observations, motion || {}), (path) =>
    Buffer.from(path === 'seen.csv' ? table : (motionTable ?? '')),
  );
  const { times, points, ...rest } = resolved.observationsOf('s');
  const rounded = (values: Float64Array) => [...values].map((v) => Number(v.toFixed(5)) + 0);
  const kinds = resolved.warnings().map(({ kind }) => kind);
  return { ...rest, times: rounded(times), points: rounded(points), kinds };
}

const V2 = 'time,v2_x,v2_y,v2_z\n';
const at = (...times: unknown[]) => V2 + times.map((time) => `${time},1,0,0`).join('\n');
const GAP = [NaN, NaN, NaN];

describe('an observation table', () => {
  test('keeps its own uneven times, less the delay, and its gaps', () => {
    const table =
      'time,v2_x,v2_y,v2_z,v4_x,v4_y,v4_z\n0.5,,,,,,\n0.6,1,0,0,NaN,NaN,NaN\n0.85,1,,0,0.5,0.5,9';
    expect(read(table, { delay: 0.1 })).toMatchObject({
      times: [0.4, 0.5, 0.75],
      vertices: [2, 4],
      points: [...GAP, ...GAP, 1, 0, 0, ...GAP, ...GAP, 0.5, 0.5, 9],
      noise: [0.002, 0.002, 0.002],
    });
    expect(read(at(0, 1), { noise: 0.01 }).noise).toEqual([0.01, 0.01, 0.01]);
  });

  test('counts vertices as the source does', () => {
    const holes = [{ center: [0, 0], radius: 0.3 }];
    const scene = { ...sceneWith({}, {}, { resolution: 5, holes }), grasps: [] };
    const table = 'time,v24_x,v24_y,v24_z\n0.1,1,1,0';
    const resolved = new ResolvedScene(scene, () => Buffer.from(table));
    const [vertex] = resolved.observationsOf('s').vertices;
    expect(vertex).toBeLessThan(24);
    expect(resolved.imported.sourceVertex[vertex]).toBe(24);
  });

  test("shares the motion's clock where it can, and else says that it does not", () => {
    const hand = 'time,hand_x,hand_y,hand_z\n1700000000,0,0,0\n1700000002,0,0,0';
    const epoch = at(1700000000.25, 1700000000.5);
    expect(read(epoch, {}, hand)).toMatchObject({ times: [0.25, 0.5], kinds: [] });
    expect(read(epoch)).toMatchObject({ times: [0, 0.25], kinds: ['separate-clock'] });
    expect(read(at('14:00:01.5', '14:00:02'), { delay: 0 })).toMatchObject({
      times: [0, 0.5],
      kinds: [],
    });
  });

  test('takes a rate, a time unit, columns by index, and a relative start', () => {
    expect(read('n,v2_x,v2_y,v2_z\n1,,,\n2,1,0,0', { rate: 10 })).toMatchObject({
      times: [0, 0.1],
      points: [...GAP, 1, 0, 0],
    });
    expect(read(at(100, 300), { timeUnit: 'ms' }).times).toEqual([0.1, 0.3]);
    const columns = { time: 0, v2: [1, 2, 3] };
    expect(read('0,5,5,5\n0.5,5,6,5', { columns, relative: true })).toMatchObject({
      points: [1, 0, 0, 1, 1, 0],
      kinds: [],
    });
  });

  test('maps other names to a vertex, or to the one nearest a place', () => {
    const table = 't,Hem.X,Hem.Y,Hem.Z,b x,b y,b z,c_x,c_y,c_z\n0.1,1,0,0,1,1,0,0,0,0';
    const markers = { hem: 2, b: [0.9, 0.95, 0] };
    expect(read(table, { markers })).toMatchObject({ vertices: [2, 8], kinds: ['unused-markers'] });
    expect(read(table, { markers: { ...markers, c: null } }).kinds).toEqual([]);
  });

  test.each(['1.23', '1.25'])("may be Motive's, in format %s", (version) => {
    const markers = { 'hand:Marker1': 0 };
    expect(() => read(motiveLog(version), { markers })).toThrow('Set "scale" to 0.001');
    const { times, points, kinds } = read(motiveLog(version), { markers, scale: 0.001, up: 'y' });
    expect(times.slice(0, 2)).toEqual([0, 0.04]);
    expect(points.slice(6, 12)).toEqual([0.001, -0.003, 0.002, ...GAP]);
    expect(kinds).toEqual([]);
  });

  test('is doubted where one marker is never seen', () => {
    const table = 'time,v2_x,v2_y,v2_z,v8_x,v8_y,v8_z\n0.1,1,0,0,1,1,';
    expect(read(table).kinds).toEqual(['unseen-markers']);
  });

  test('is doubted where it starts in another unit or other axes', () => {
    expect(read(`${V2}0,1000,0,0\n0.1,1000,0,0`).kinds).toEqual(['far-markers']);
    expect(read('time,v8_x,v8_y,v8_z\n0.01,1,0,-1').kinds).toEqual(['far-markers']);
    expect(read('time,v8_x,v8_y,v8_z\n0.01,1,0,-1', { up: 'y' }).kinds).toEqual([]);
    expect(read(at(0.5), { relative: true }).kinds).toEqual(['late-markers']);
  });

  test.each([
    ['', {}, 'the file is empty'],
    [V2, {}, 'no rows of numbers'],
    [`${V2}0,,,\n0.5,NaN,NaN,NaN`, {}, 'no marker is seen in any row'],
    [at(1000, 1000.5), {}, 'from 1000 to 1000.5 s, and the sequence lasts 1 s'],
    [at(0.2, 0.1), {}, 'line 3: time must increase'],
    [`${V2}0.1,1,lost,0`, {}, 'line 2, column 2: "lost"'],
    ['time,a,b\n0,1,2', {}, 'it has no marker'],
    ['time,a_x,a_y,a_z\n0,1,2,3', {}, 'give the vertices of "a"'],
    ['time,v9_x,v9_y,v9_z\n0,1,2,3', {}, 'vertices are 0 to 8'],
    ['time,v2_x,v2_y,v2_z,v3_x,v3_y\n0.1,1,0,0,0,0', {}, '"v3" lacks'],
    ['time,v2_x,v2_y,v2_z,v2_x,v2_y,v2_z\n0.1,1,0,0,1,0,0', {}, '"v2" comes twice'],
    [at(0.1), { markers: { hem: 1 } }, 'no marker "hem" among "v2"'],
    [at(0.1), { markers: { v2: [1000, 0, 0] } }, 'm from the cloth'],
    ['v2_x,v2_y,v2_z\n1,0,0\n,,\n1,0,0', { rate: 10 }, 'line 3 is empty'],
  ])('%j with %j is refused', (table, spec, message) => {
    expect(() => read(table, spec)).toThrow(message);
  });

  test('of a real swung cloth loads without a warning', ({ skip }) => {
    skip(!outsideData('swing/scene.json'), NO_OUTSIDE_DATA);
    const file = (name: string) => readFileSync(outsideData(`swing/${name}`));
    const resolved = new ResolvedScene(parseSceneFile(file('scene.json'), 'scene.json'), file);
    expect(resolved.warnings()).toEqual([]);
    const { times, vertices } = resolved.observationsOf('range30_rep1');
    expect([times[0], vertices.length]).toEqual([-0.32, 64]);
  });
});

describe('in a project', () => {
  test('bad observations make no project', () => {
    const file = `${temporaryFolder()}/p.selvage`;
    expect(() => createFromScene(file, sceneWith({}), () => Buffer.from(V2))).toThrow('no rows');
    expect(() => readFileSync(file)).toThrow('ENOENT');
  });

  test('they outdate nothing, survive a prune, and a bad edit changes nothing', () => {
    const project = sheetProject();
    const hashes = () => project.resolved().sequences.map(({ inputHash }) => inputHash);
    const before = hashes();
    const observe = (table: string) => {
      const [first, ...others] = project.resolved().scene.sequences;
      const path = project.files.add('seen.csv', Buffer.from(table));
      editScene(project, { sequences: [{ ...first, observations: { path } }, ...others] });
    };
    observe('time,v24_x,v24_y,v24_z\n0.1,1,1,0');
    const { scene } = project.resolved();
    expect(() => observe(V2)).toThrow('seen-2.csv: the table has no rows');
    expect(project.resolved().scene).toEqual(scene);
    expect(hashes()).toEqual(before);
    expect(prune(project, { files: true }).files).toBe(1);
    expect(project.files.paths()).toContain('seen.csv');

    editScene(project, { mesh: { kind: 'sheet', resolution: 3 } });
    expect(
      project
        .resolved()
        .warnings()
        .map(({ kind }) => kind),
    ).toContain('invalid-observations');
    expect(() => project.resolved().observationsOf('small')).toThrow('vertices are 0 to 8');
  });
});
