import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Document, NodeIO } from '@gltf-transform/core';
import { KHRTextureTransform } from '@gltf-transform/extensions';
import { expect, test } from 'vitest';
import { InputError } from '../../core/errors/input-error.ts';
import { meshTextures } from '../../core/formats/mesh-textures.ts';
import { createFromSceneFile } from '../../core/jobs/projects/create.ts';
import { importMeshFile } from '../../core/jobs/projects/inspect.ts';
import { prune } from '../../core/jobs/projects/prune.ts';
import { fabricLayout } from '../../core/view/fabric-layout.ts';
import { openProject, temporaryFolder, writeScene } from '../project/fixtures.ts';
import { FLAG_OBJ, flagMtl, stripedPng } from '../support/textured-meshes.ts';

const PNG = stripedPng([255, 0, 0]);

function texturesIn(files: Record<string, string | Uint8Array>) {
  return meshTextures(Object.keys(files)[0], (name) => {
    if (!(name in files)) throw new InputError(`${name}: there is no such file.`);
    return Buffer.from(files[name]);
  });
}

test.each([
  ['print.png', [1, 0, 0, 0, 1, 0]],
  ['C:\\Users\\me\\textures\\print.png', [1, 0, 0, 0, 1, 0]],
  ['-clamp on -s 2 3 1 -o 0.5 -0.25 0 ./print.png', [2, 0, 0.5, 0, 3, -0.25]],
])("an OBJ's material finds its image by map_Kd %s", (map, transform) => {
  const windows = (text: string) => `\ufeff${text.replaceAll('\n', '\r\n')}`;
  const files = {
    'a.obj': windows(FLAG_OBJ),
    'my flag.mtl': windows(flagMtl(map)),
    'print.png': PNG,
  };
  const { byMaterial, missing } = texturesIn(files);
  expect([...byMaterial]).toEqual([['printed side', { name: 'print.png', bytes: PNG, transform }]]);
  expect(missing).toEqual([]);
});

test('names what is missing, and reads nothing outside the folder or of another kind', () => {
  expect(texturesIn({ 'a.obj': FLAG_OBJ }).missing).toEqual(['my flag.mtl']);
  for (const map of ['../print.png', '/print.png', 'notes.txt']) {
    const { found } = texturesIn({ 'a.obj': FLAG_OBJ, 'my flag.mtl': flagMtl(map), [map]: PNG });
    expect(found).toEqual(['my flag.mtl']);
  }
});

test("a PLY's one texture file covers all its faces", () => {
  const files = { 'a.ply': 'ply\ncomment TextureFile print.png\nend_header\n', 'print.png': PNG };
  expect([...texturesIn(files).byMaterial.keys()]).toEqual(['']);
});

test('only the faces of a printed material show its image, and the others a check in metres', () => {
  const { byMaterial } = texturesIn({
    'a.obj': FLAG_OBJ,
    'my flag.mtl': flagMtl(),
    'print.png': PNG,
  });
  const { images, coordinates } = fabricLayout(
    importMeshFile('a.obj', Buffer.from(FLAG_OBJ)),
    byMaterial,
  );
  expect([...images]).toEqual([0, 0, -1, -1]);
  expect([Math.max(...coordinates.slice(0, 12)), Math.max(...coordinates.slice(12))]).toEqual([
    1, 0.5,
  ]);
});

test.each(['a.glb', 'a.gltf'])(
  '%s has its base colour image, placed by its transform',
  async (name) => {
    const document = new Document();
    const buffer = document.createBuffer();
    const accessor = (type: 'VEC2' | 'VEC3', values: number[]) =>
      document.createAccessor().setType(type).setArray(Float32Array.from(values)).setBuffer(buffer);
    document.createMaterial('unused');
    const material = document
      .createMaterial()
      .setBaseColorTexture(document.createTexture().setImage(PNG).setMimeType('image/png'));
    const transform = document.createExtension(KHRTextureTransform).createTransform();
    transform
      .setOffset([0, 1])
      .setRotation(Math.PI / 2)
      .setScale([0.5, 0.25]);
    material.getBaseColorTextureInfo()?.setExtension('KHR_texture_transform', transform);
    const primitive = document
      .createPrimitive()
      .setAttribute('POSITION', accessor('VEC3', [0, 0, 0, 1, 0, 0, 0, 1, 0]))
      .setAttribute('TEXCOORD_0', accessor('VEC2', [0, 0, 1, 0, 0, 1]))
      .setMaterial(material);
    document
      .createScene()
      .addChild(document.createNode().setMesh(document.createMesh().addPrimitive(primitive)));
    const folder = temporaryFolder();
    await new NodeIO()
      .registerExtensions([KHRTextureTransform])
      .write(path.join(folder, name), document);

    const file = path.join(folder, 'a.selvage');
    createFromSceneFile(
      file,
      writeScene(folder, { mesh: { kind: 'file', path: name }, grasps: [], sequences: [] }),
    );
    const project = openProject(file);
    const { byMaterial } = meshTextures(name, (stored) => project.files.read(stored));
    expect(Buffer.from(byMaterial.get('1')?.bytes ?? [])).toEqual(PNG);
    const { images, coordinates } = fabricLayout(project.resolved().imported, byMaterial);
    expect([...images]).toEqual([0]);
    // As in the extension's own example, this takes the image's lower left corner, turned by a quarter.
    expect([...coordinates]).toEqual([0, 0, 0, 0.5, 0.25, 0].map((value) => expect.closeTo(value)));
  },
);

test("a new project copies a mesh's look, and pruning keeps it", () => {
  const folder = temporaryFolder();
  mkdirSync(path.join(folder, 'flag/maps'), { recursive: true });
  const files = {
    'flag/a.obj': FLAG_OBJ,
    'flag/maps/print.png': PNG,
    'flag/my flag.mtl': flagMtl('maps\\print.png'),
  };
  for (const [name, bytes] of Object.entries(files)) writeFileSync(path.join(folder, name), bytes);
  const file = path.join(folder, 'a.selvage');
  const mesh = { kind: 'file', path: 'flag/a.obj' };
  createFromSceneFile(file, writeScene(folder, { mesh, grasps: [], sequences: [] }));
  const project = openProject(file);
  prune(project, { files: true });
  expect(project.files.paths()).toEqual(Object.keys(files));
});
