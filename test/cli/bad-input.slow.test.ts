import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import {
  DENIM,
  makeFolder,
  removeFolder,
  swingTable,
  temporaryFolder,
  writeScene,
} from '../project/fixtures.ts';
import { serve } from '../service/running-service.ts';
import { commandIn, TINY_FLAGS } from './selvage.ts';

describe('new', () => {
  const fromTable = (table: string): object => ({
    sequences: [{ name: 's', role: 'train', frames: 9, motion: { kind: 'file', path: table } }],
  });

  test.each([
    ['a broken mesh', { mesh: { kind: 'file', path: 'torn.obj' } }, /torn\.obj.*line 4/],
    ['a grasp out of range', { grasps: [{ name: 'a', vertices: [99] }] }, /scene\.json.*99/],
    ['a negative stiffness', { material: { ...DENIM, stretch: -5 } }, /scene\.json.*stretch/],
    ['an unknown key', { colour: 'red' }, /scene\.json.*colour/],
    ['NaN in a motion', fromTable('nan.csv'), /nan\.csv.*NaN/],
    ['a missing file', fromTable('gone.csv'), /gone\.csv.*no such file/],
  ])('refuses %s, and leaves no file', async (_, changes, message) => {
    const folder = temporaryFolder();
    writeScene(folder, changes);
    writeFileSync(path.join(folder, 'torn.obj'), 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 9\n');
    writeFileSync(path.join(folder, 'nan.csv'), swingTable(9, 0.1).replace(/0$/, 'NaN'));
    const before = readdirSync(folder);
    expect(await commandIn(folder).failure('new p.selvage --scene scene.json')).toMatch(message);
    expect(readdirSync(folder)).toEqual(before);
  });
});

describe('on a project with frames and a model', () => {
  const folder = makeFolder();
  const { failure, json, start } = commandIn(folder);
  const read = (name: string): Buffer => readFileSync(path.join(folder, name));

  beforeAll(async () => {
    await json('new p.selvage --scene', writeScene(folder));
    await json('simulate p.selvage --sequence small --sequence medium');
    await json('train p.selvage --name m', ...TINY_FLAGS);
  });
  afterAll(() => removeFolder(folder));

  test.each([
    ['inspect gone.obj', /gone\.obj: there is no such file/],
    ['new p.selvage --scene scene.json', /p\.selvage.*already exists/],
    ['new q.selvage --example velvet', /no example "velvet"/],
    ['new q.selvage', /--scene.*--example/],
    ['simulat p.selvage', /unknown command.*simulate/],
    ['simulate scene.json', /scene\.json.*not a Selvage project/],
    ['simulate p.selvage --sequence other', /no sequence "other".*small/],
    ['simulate p.selvage --threads 0', /--threads/],
    ['train p.selvage --name m --set latent=-1', /latent/],
    ['train p.selvage --name m --set latent', /KEY=VALUE/],
    ['train p.selvage --name m --preset slow', /no preset "slow"/],
    ['evaluate p.selvage --model other', /no model "other"/],
    ['evaluate p.selvage --model m', /"unseen".*Simulate it first/],
    ['rollout p.selvage --model m --sequence small --out a.txt', /a\.txt.*\.npy/],
    ['export p.selvage --sequence unseen --out a.npy', /Simulate it first/],
    ['export p.selvage --sequence small --out gone/a.npy', /a\.npy: there is no such/],
    ['export p.selvage --model m --out m.GLB', /\.GLB.*\.safetensors/],
    ['export p.selvage --model m --out ./p.selvage', /overwrite a project/],
  ])('%s fails in one line, and changes nothing', async (words, message) => {
    const [bytes, files] = [read('p.selvage'), readdirSync(folder)];
    expect(await failure(words)).toMatch(message);
    expect(read('p.selvage').equals(bytes)).toBe(true);
    expect(readdirSync(folder)).toEqual(files);
  });

  test('a diverging run says so, and the model of its name stays', async () => {
    await json('export p.selvage --model m --out before.safetensors');
    const words = 'train p.selvage --name m --set rate.embedding=1e6';
    const { code, stderr } = await start(words, ...TINY_FLAGS).ended;
    expect(code).toBe(1);
    expect(stderr).toMatch(/^(\w+ \d+\/\d+.*\n)*error: p\.selvage: model "m": .*diverged.*\n$/);
    await json('export p.selvage --model m --out after.safetensors');
    expect(read('after.safetensors').equals(read('before.safetensors'))).toBe(true);
  });

  test('serve names a port that is taken', async () => {
    const { port } = new URL((await serve()).url);
    expect(await failure('serve --projects . --port', port)).toMatch(`Port ${port} is in use`);
  });
});
