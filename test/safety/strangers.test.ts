// Projects and models that are damaged, or that someone else made.
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { InputError } from '../../core/errors/input-error.ts';
import { decodeSafetensors, encodeSafetensors } from '../../core/formats/safetensors.ts';
import { evaluate } from '../../core/jobs/models/evaluate.ts';
import { rolloutError } from '../../core/jobs/models/rollout-error.ts';
import { referenceFrames } from '../../core/jobs/simulation/frame-source.ts';
import { hashOf } from '../../core/project/hashes.ts';
import { projectState } from '../../core/project/project-state.ts';
import { Project } from '../../core/project/project.ts';
import { LearnedCloth } from '../../core/runtime/index.ts';
import { napkinObj } from '../e2e/napkin.ts';
import { fixturePath, projectContents } from '../fixtures/contents.ts';
import { alteredFixture, copyOfFixture, DONE_SEQUENCES } from '../fixtures/copies.ts';
import { editScene, openProject, swingTable, temporaryFolder } from '../project/fixtures.ts';

const PAGE_BYTES = 4096;
const ENDLESS = 'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT max(i) FROM n';

const literal = (text: string) => `'${text.replaceAll("'", "''")}'`;
const blob = (bytes: Uint8Array) => `x'${Buffer.from(bytes).toString('hex')}'`;
const inScene = (place: string, value: unknown) =>
  `UPDATE scene SET json = json_set(json, '$.${place}', json(${literal(JSON.stringify(value))}));`;
const storedFile = (name: string, bytes: Uint8Array) =>
  `INSERT INTO files VALUES (${literal(name)}, '${hashOf(bytes)}', ${blob(bytes)});`;

async function expectRefusedUntouched(
  file: string,
  message: string | RegExp,
  work: (project: Project) => unknown = projectContents,
) {
  const before = readFileSync(file);
  const error = await Project.use(file, work).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
  expect(readFileSync(file).equals(before)).toBe(true);
  expect(readdirSync(path.dirname(file))).toEqual([path.basename(file)]);
}

describe('a project’s tables', () => {
  test.each([
    ['wipe', 'CREATE TRIGGER wipe AFTER INSERT ON scene BEGIN DELETE FROM chunks; END'],
    ['scene', `DROP TABLE scene; CREATE VIEW scene (json) AS ${ENDLESS}`],
    ['words', 'CREATE VIRTUAL TABLE words USING fts5 (text)'],
    ['costly', 'CREATE INDEX costly ON runs (hex(zeroblob(step)))'],
    ['runs', 'ALTER TABLE runs ADD COLUMN more BLOB AS (zeroblob(step))'],
    [
      'sqlite_stat1',
      `PRAGMA writable_schema = ON; CREATE TRIGGER sqlite_stat1 AFTER INSERT ON scene BEGIN ${ENDLESS}; END`,
    ],
  ])('may not hold the code in %s', (name, sql) =>
    expectRefusedUntouched(alteredFixture(sql), new RegExp(`did not write its "${name}`)),
  );

  test('may have been analysed and vacuumed by another tool', () => {
    const [tidied, plain] = [alteredFixture('ANALYZE; VACUUM'), copyOfFixture()];
    expect(projectContents(openProject(tidied))).toEqual(projectContents(openProject(plain)));
  });

  test.each([
    ['DROP TABLE losses', '"losses" is missing'],
    ['PRAGMA user_version = -1', 'no format -1'],
    ['DELETE FROM scene', 'it has no scene'],
    ["UPDATE scene SET json = '{'", 'p.selvage'],
    [
      "UPDATE files SET bytes = x'00' WHERE path = 'napkin.obj'",
      'its copy of napkin.obj has changed',
    ],
    ["UPDATE runs SET settings = 'null'", 'the settings of the model "finished"'],
    ["UPDATE losses SET json = '[1'", 'the losses of the model "finished"'],
    ['UPDATE chunks SET frame_count = 1e12', 'damaged at frame 0'],
    ['UPDATE chunks SET vertex_count = 1e9', 'damaged at frame 0'],
    ['UPDATE chunks SET first_frame = first_frame + 1000', 'damaged at frame 0'],
  ])('after %s, are refused with the cause', (sql, message) =>
    expectRefusedUntouched(alteredFixture(sql), message),
  );

  test('with frames of another mesh, or a model of one, are refused when those are used', async () => {
    const frames = alteredFixture(
      'UPDATE chunks SET vertex_count = 8, frame_count = 2 * frame_count',
    );
    await expectRefusedUntouched(frames, 'do not fit its mesh', (project) =>
      referenceFrames(project, 'table'),
    );
    const other = readFileSync(fixturePath('model-1-plain.safetensors'));
    const model = alteredFixture(
      `UPDATE weights SET bytes = ${blob(other)}, total = ${other.length}, checksum = ${crc32(other)};
       DELETE FROM evaluations`,
    );
    await expectRefusedUntouched(model, 'does not fit its cloth', (project) =>
      rolloutError(project, 'finished', 'table'),
    );
    await expectRefusedUntouched(model, 'does not fit its cloth', (project) =>
      evaluate(project, 'finished'),
    );
  });

  test('with damaged scores still open, and the scores are made again', async () => {
    const project = openProject(alteredFixture(`UPDATE evaluations SET json = '{"embedding": 1}'`));
    expect(projectState(project).runs[0].model?.evaluation).toBeUndefined();
    editScene(project, { sequences: project.resolved().scene.sequences.slice(0, DONE_SEQUENCES) });
    await evaluate(project, 'finished');
    expect(projectState(project).runs[0].model?.evaluation?.longRollout.rms).toBeGreaterThan(0);
  });

  test('with any page overwritten, are read or refused with a message, and not written to', async () => {
    const file = copyOfFixture();
    const sound = readFileSync(file);
    let refused = 0;
    for (let start = 0; start < sound.length; start += PAGE_BYTES) {
      const bytes = Buffer.from(sound).fill(
        start % (2 * PAGE_BYTES) ? 0 : 0xa5,
        start,
        start + PAGE_BYTES,
      );
      writeFileSync(file, bytes);
      await Project.use(file, projectContents).catch((error) => {
        expect(error, `at byte ${start}`).toBeInstanceOf(InputError);
        refused++;
      });
      expect(readFileSync(file).equals(bytes)).toBe(true);
    }
    expect(refused).toBeGreaterThan(sound.length / PAGE_BYTES / 2);
  });
});

describe('a project’s scene', () => {
  /** Sound files, with which the scene would open if they were read. */
  function neighbours() {
    const folder = temporaryFolder();
    writeFileSync(path.join(folder, 'mesh.obj'), napkinObj(4));
    writeFileSync(path.join(folder, 'table.csv'), swingTable(40, 0.1));
    return folder;
  }

  test('names only files within the project', async () => {
    const folder = neighbours();
    for (const from of [
      folder,
      path.join('..', path.basename(folder)),
      path.relative('.', folder),
    ]) {
      const mesh = alteredFixture(inScene('mesh.path', path.join(from, 'mesh.obj')));
      await expectRefusedUntouched(mesh, 'mesh.obj: the project has no such file');
      const table = alteredFixture(
        inScene('sequences[0].motion.path', path.join(from, 'table.csv')),
      );
      expect(projectState(openProject(table)).sequences[0]).toMatchObject({
        status: 'invalid',
        error: expect.stringContaining('table.csv: the project has no such file'),
      });
    }
  });

  test('fetches nothing that a glTF file points to', async () => {
    const triangle = Buffer.from(Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0).buffer);
    const onDisk = path.join(temporaryFolder(), 'triangle.bin');
    writeFileSync(onDisk, triangle);
    let connections = 0;
    const server = createServer((_, reply) => reply.end(triangle)).on(
      'connection',
      () => connections++,
    );
    onTestFinished(() => void server.close());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}/triangle.bin`;

    function projectWith(name: string, uri: string) {
      const text = JSON.stringify({
        asset: { version: '2.0' },
        buffers: [{ uri, byteLength: 36 }],
        images: [{ uri: address }],
        bufferViews: [{ buffer: 0, byteLength: 36 }],
        accessors: [{ bufferView: 0, count: 3, type: 'VEC3', componentType: 5126 }],
        meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
        nodes: [{ mesh: 0 }],
      });
      const scene = { mesh: { kind: 'file', path: name }, material: { fabric: 'wool' } };
      return alteredFixture(
        `${storedFile(name, Buffer.from(text))} UPDATE scene SET json = ${literal(JSON.stringify(scene))}`,
      );
    }

    const inline = `data:application/octet-stream;base64,${triangle.toString('base64')}`;
    expect(openProject(projectWith('a.gltf', inline)).resolved().meshReport.vertices).toBe(3);
    for (const uri of [address, onDisk, pathToFileURL(onDisk).href, '../triangle.bin']) {
      await expectRefusedUntouched(projectWith('a.gltf', uri), 'not a file in its folder');
    }
    await expectRefusedUntouched(projectWith('a.gltf', 'triangle.bin'), 'no such file');
    await expectRefusedUntouched(projectWith('a.glb', address), 'cannot be read');
    // A connection of the test's own comes after any that the reader made.
    await (await fetch(address)).arrayBuffer();
    expect(connections).toBe(1);
  });

  test('runs its scripts only in the sandbox', () => {
    const folder = temporaryFolder();
    const write = `.writeFileSync(${JSON.stringify(path.join(folder, 'written'))}, '')`;
    for (const source of [
      `require('node:fs')${write}`,
      `cloth.constructor.constructor('return process')().getBuiltinModule('fs')${write}`,
      `import('node:fs').then((fs) => fs${write})`,
    ]) {
      const project = openProject(alteredFixture(inScene('sequences[2].motion.source', source)));
      expect(projectState(project).sequences[2].status).toBe('invalid');
    }
    expect(readdirSync(folder)).toEqual([]);
  });

  test('cannot ask for more poses than memory holds', async () => {
    const long = Array.from({ length: 1000 }, (_, at) => ({
      name: `${at}`,
      frames: 100_000,
      motion: { kind: 'still' },
    }));
    await expectRefusedUntouched(alteredFixture(inScene('sequences', long)), /200,000,000 poses/);
    const slow = inScene('frameRate', 10_000) + inScene('obstacles[1].keys[0].time', 600);
    await expectRefusedUntouched(alteredFixture(slow), /obstacles.*6,000,000 poses/);
  });
});

describe.each(['1-plain', '1-contact', '2-auto'])('a model file like %s', (kind) => {
  const bytes = readFileSync(fixturePath(`model-${kind}.safetensors`));
  const file = decodeSafetensors(bytes, kind);
  const headerEnd = 8 + Number(bytes.readBigUInt64LE());

  function withHeader(change: (header: Record<string, Record<string, unknown>>) => void) {
    const header = JSON.parse(bytes.toString('utf8', 8, headerEnd));
    change(header);
    const text = Buffer.from(JSON.stringify(header));
    const length = Buffer.from(BigUint64Array.of(BigInt(text.length)).buffer);
    return Buffer.concat([length, text, bytes.subarray(headerEnd)]);
  }

  const describedAs = (changes: object) =>
    withHeader(({ __metadata__: metadata }) => {
      metadata.description = JSON.stringify({
        ...JSON.parse(file.metadata.description),
        ...changes,
      });
    });

  function expectPlaysOrIsRefused(altered: Uint8Array, label?: string) {
    try {
      const cloth = LearnedCloth.load(altered);
      expect(cloth.step(cloth.restPoses())).toHaveLength(cloth.mesh.positions.length);
      expect(cloth.observe(cloth.startShape).seen).toBe(cloth.positions.length / 3);
    } catch (error) {
      expect(error, `${label}: ${error}`).toBeInstanceOf(InputError);
    }
  }

  test('cannot claim sizes beyond its own', () => {
    const data = bytes.length - headerEnd;
    const whole = { dtype: 'F32', shape: [data / 4], data_offsets: [0, data] };
    for (const altered of [
      Buffer.from(bytes).fill(0xff, 0, 8),
      withHeader((header) =>
        Object.assign(header.restLatent, { shape: [2 ** 40], data_offsets: [0, 2 ** 42] }),
      ),
      withHeader((header) => Object.assign(header.restLatent, { shape: Array(40).fill(2 ** 50) })),
      withHeader((header) => Object.assign(header, Array(1000).fill(whole))),
      describedAs({ frameRate: 1e12 }),
      describedAs({ anchor: 2 ** 40 }),
      describedAs({ grasps: Array(1000).fill({ name: 'a', vertices: [0] }) }),
    ]) {
      expect(() => LearnedCloth.load(altered)).toThrow(InputError);
    }
  });

  test('with any tensors left out or zeroed, plays or is refused', () => {
    const prefixes = new Set(
      [...file.tensors.keys()].flatMap((name) => [name, name.split('.', 2).join('.')]),
    );
    for (const prefix of prefixes) {
      const others = [...file.tensors].filter(([name]) => !name.startsWith(prefix));
      expectPlaysOrIsRefused(
        encodeSafetensors({ ...file, tensors: new Map(others) }),
        `no ${prefix}`,
      );
    }
    for (const [name, { shape, values }] of file.tensors) {
      const tensors = new Map(file.tensors).set(name, { shape, values: values.slice().fill(0) });
      expectPlaysOrIsRefused(encodeSafetensors({ ...file, tensors }), `zero ${name}`);
    }
  });

  test('with any triangles and grasps, plays or is refused', () => {
    const vertex = fc.nat(15);
    const grasp = fc.record({
      name: fc.string(),
      vertices: fc.array(vertex, { minLength: 1, maxLength: 2 }),
    });
    const corners = fc.array(fc.tuple(vertex, vertex, vertex), {
      minLength: 1,
      maxLength: 30,
      size: 'max',
    });
    fc.assert(
      fc.property(corners, fc.tuple(grasp, grasp), (triangles, grasps) => {
        const regrasped = describedAs({ grasps });
        expectPlaysOrIsRefused(regrasped);
        const mesh = { shape: [triangles.length, 3], values: Uint32Array.from(triangles.flat()) };
        expectPlaysOrIsRefused(
          encodeSafetensors({
            ...file,
            tensors: new Map(file.tensors).set('mesh.triangles', mesh),
          }),
        );
      }),
      { numRuns: 10 },
    );
  });
});
