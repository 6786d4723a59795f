import { mkdirSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { unzipSync } from 'fflate';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { safeFileName } from '../../core/export/file-name.ts';
import { idsOf, SEQUENCE_FORMATS } from '../../core/export/formats.ts';
import { javascriptSnippet, onnxSnippet, pythonSnippet } from '../../core/export/snippets.ts';
import { commandIn } from '../cli/selvage.ts';
import { temporaryFolder } from '../project/fixtures.ts';
import { serve } from '../service/running-service.ts';
import { BUILT_COMMAND } from './built.ts';
import { awkwardProject, NAMES } from './names.ts';

/** One name, which no system takes for a path, a hidden file, an option or a device. */
const PLAIN_FILE = /^(?![.-]|nul\.)[^\p{Cc}\p{Bidi_Control}/\\:*?"<>|]+$/u;

test('no export in any format leaves its archive, or loses a sequence', async () => {
  const { client } = await serve({ projectPath: await awkwardProject() });
  for (const format of idsOf(SEQUENCE_FORMATS)) {
    const names = Object.keys(
      unzipSync(new Uint8Array(await client.get('datasetFile', { format }))),
    );
    const counts: Record<string, number> = { obj: 40 * NAMES.sequences.length, tfrecord: 4 };
    expect(names).toHaveLength(counts[format] ?? NAMES.sequences.length);
    for (const name of names) expect(name).toMatch(PLAIN_FILE);
  }
  for (const sequence of NAMES.sequences) {
    const file = await client.file('sequenceFile', { sequence, run: NAMES.model, format: 'glb' });
    expect(file.name).toMatch(PLAIN_FILE);
    const glb = Buffer.from(await file.arrayBuffer());
    expect(JSON.parse(glb.toString('utf8', 20, 20 + glb.readUInt32LE(12))).nodes[0].name).toBe(
      sequence,
    );
  }
});

test('the command line writes only in the folder that it is given, and prints no escape codes', async () => {
  const root = temporaryFolder();
  const folder = path.join(root, 'a', 'b');
  mkdirSync(folder, { recursive: true });
  await awkwardProject(folder);
  const { json, text } = commandIn(folder, BUILT_COMMAND);
  await json('export p.selvage --all --out all');
  expect(readdirSync(path.join(folder, 'all'))).toHaveLength(NAMES.sequences.length);
  // a, b, the project and the folder of exports.
  expect(readdirSync(root, { recursive: true })).toHaveLength(4 + NAMES.sequences.length);

  const [plain, machine] = [await text('status p.selvage'), await text('status p.selvage --json')];
  expect(plain + machine).not.toMatch(/(?!\n)\p{Cc}/u);
  expect(plain.trim().split('\n')).toHaveLength(2 + NAMES.sequences.length + 2);
  expect(JSON.parse(machine).runs[1].error).toMatch(/\n.\[2J\x9b$/);
});

test('any name makes one plain file name, and one string in a snippet', () => {
  const piece = fc.oneof(
    fc.constantFrom(
      '"',
      "'",
      '\\',
      '/',
      '..',
      '\n',
      '\u2028',
      '\u202E',
      '${',
      '`',
      'nul',
      '.',
      '-',
      '\ud800',
    ),
    fc.string({ unit: 'binary', maxLength: 3 }),
  );
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const name = pieces.join('');
      expect(safeFileName(name)).toMatch(PLAIN_FILE);
      for (const snippet of [onnxSnippet, pythonSnippet, javascriptSnippet]) {
        // Between double quotes, only a quote, a backslash or a line's end means anything.
        expect(snippet(name).replace(/\("[^"\\\n\r]+\.(onnx|safetensors)"\)/, '("m.$1")')).toBe(
          snippet('m'),
        );
      }
    }),
  );
});
