import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { decodeSafetensors, encodeSafetensors } from '../../core/formats/safetensors.ts';
import { bytesOf } from '../../core/formats/writers/bytes.ts';
import { exportModel } from '../../core/jobs/exporting/export.ts';
import { copyOfFixture } from '../fixtures/copies.ts';
import { serve } from '../service/running-service.ts';
import { openProject } from './fixtures.ts';

test('weights of over 512 MiB are encoded, stored, read, exported and served', async () => {
  const values = new Uint32Array((520 * 2 ** 20) / 4);
  for (let at = 0; at < values.length; at++) values[at] = at;
  const tensors = new Map([['values', { shape: [values.length], values }]]);
  const bytes = encodeSafetensors({ metadata: {}, tensors });
  const project = openProject(copyOfFixture());
  const { runs } = project;
  const run = runs.latest('stopped');

  runs.saveCheckpoint(run, { step: 7, bytes });
  expect(runs.latest('stopped').byteLength).toBe(bytes.length);
  const stored = decodeSafetensors(runs.weights(run) as Uint8Array, 'The checkpoint');
  const [tensor] = stored.tensors.values();
  expect(Buffer.compare(bytesOf(tensor.values), bytesOf(values))).toBe(0);

  runs.finish(run, 10, bytes);
  const out = path.join(path.dirname(project.path), 'large.safetensors');
  await exportModel(project, 'stopped', out);
  expect(readFileSync(out).equals(bytes)).toBe(true);
  const { client } = await serve({ projectPath: project.path });
  expect(Buffer.from(await client.get('model', { run: 'stopped' })).equals(bytes)).toBe(true);
}, 600_000);
