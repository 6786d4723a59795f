import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Document, NodeIO } from '@gltf-transform/core';
import { EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { MeshoptEncoder } from 'meshoptimizer';
import { expect, test } from 'vitest';
import { createFromSceneFile } from '../../core/jobs/projects/create.ts';
import { importMeshFile, inspectMeshFile } from '../../core/jobs/projects/inspect.ts';
import { inspectMesh } from '../../core/mesh/inspect.ts';
import { createSheet } from '../../core/mesh/sheet.ts';
import { openProject, temporaryFolder } from '../project/fixtures.ts';

await MeshoptEncoder.ready;
const io = new NodeIO()
  .registerExtensions([EXTMeshoptCompression, KHRDracoMeshCompression])
  .registerDependencies({
    'meshopt.encoder': MeshoptEncoder,
    'draco3d.encoder': await draco.createEncoderModule(),
  });

/** A 1 m sheet, doubled by its node and moved 5 along Y by that node's parent. */
function sheetDocument(resolution = 5): Document {
  const { positions, triangles } = createSheet({ resolution, size: 1 });
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (
    type: 'SCALAR' | 'VEC2' | 'VEC3',
    array: Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>,
  ) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', accessor('VEC3', Float32Array.from(positions)))
    .setAttribute(
      'TEXCOORD_0',
      accessor('VEC2', Float32Array.from(positions.filter((_, at) => at % 3 < 2))),
    )
    .setIndices(accessor('SCALAR', Uint32Array.from(triangles)));
  const node = document
    .createNode()
    .setScale([2, 2, 2])
    .setMesh(document.createMesh().addPrimitive(primitive));
  document.createScene().addChild(document.createNode().setTranslation([0, 5, 0]).addChild(node));
  return document;
}

test.each(['plain', 'Draco', 'meshopt'])('reads a %s GLB in world space', async (packing) => {
  const document = sheetDocument();
  if (packing === 'Draco') document.createExtension(KHRDracoMeshCompression).setRequired(true);
  if (packing === 'meshopt') document.createExtension(EXTMeshoptCompression).setRequired(true);
  expect(inspectMeshFile('a.GLB', await io.writeBinary(document))).toMatchObject({
    vertices: 25,
    area: expect.closeTo(4, 3),
    hasUvs: true,
    bounds: { min: [0, 5, 0] },
  });
});

test('a .gltf is Y up, and its buffer goes into the project', async () => {
  const folder = temporaryFolder();
  const [assets, scene, file] = ['assets', 'scene.json', 'a.selvage'].map((name) =>
    path.join(folder, name),
  );
  mkdirSync(assets);
  await io.write(path.join(assets, 'my sheet.gltf'), sheetDocument());
  const mesh = { kind: 'file', path: 'assets/my sheet.gltf' };
  writeFileSync(scene, JSON.stringify({ mesh, material: { fabric: 'wool' } }));
  createFromSceneFile(file, scene);
  rmSync(assets, { recursive: true });
  expect(openProject(file).resolved().meshReport.bounds.max).toEqual([2, 0, 7]);
});

test('refuses a cut file, a false count, and a buffer outside its folder', async () => {
  const glb = await io.writeBinary(sheetDocument());
  expect(() => inspectMeshFile('a.glb', glb.subarray(0, -9))).toThrow('cut short');
  const gltf = (json: object) => () => inspectMeshFile('a.gltf', Buffer.from(JSON.stringify(json)));
  expect(gltf({ accessors: [{ count: 2e9, type: 'VEC3', componentType: 5126 }] })).toThrow(
    'accessor 0',
  );
  expect(gltf({ buffers: [{ uri: '%2E%2E/b.bin' }] })).toThrow('not a file in its folder');
});

test('a dense mesh is simplified, and every vertex of the file still maps to the cloth', async () => {
  const simple = importMeshFile('a.glb', await io.writeBinary(sheetDocument(40)), {
    simplify: 200,
  });
  const report = inspectMesh(simple);
  expect(report).toMatchObject({ area: expect.closeTo(4, 3), components: 1, boundaryLoops: 1 });
  expect(Math.abs(report.vertices - 200)).toBeLessThan(40);
  expect(Math.min(...simple.meshVertex)).toBe(0);
});
