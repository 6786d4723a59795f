import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { Linter } from 'eslint';
import { expect, test } from 'vitest';
import { noImportCycle } from '../../build/lint/no-import-cycle.js';
import { temporaryFolder } from '../project/fixtures.ts';

test('the linter names an import cycle, even one of types, and lets a diamond pass', () => {
  const cwd = temporaryFolder();
  writeFileSync(path.join(cwd, 'b.ts'), "import { c } from './c.vue';");
  writeFileSync(
    path.join(cwd, 'c.vue'),
    '<script setup lang="ts">\nimport type { A } from \'./a.js\';\n</script>',
  );
  const config = {
    plugins: { selvage: { rules: { cycle: noImportCycle } } },
    rules: { 'selvage/cycle': 'error' as const },
  };
  const messages = (name: string, text: string) =>
    new Linter({ cwd }).verify(text, config, path.join(cwd, name)).map(({ message }) => message);
  expect(messages('a.js', "import './b.ts';")).toEqual([
    'This import closes a cycle: b.ts → c.vue → a.js.',
  ]);
  expect(messages('d.js', "import './b.ts';\nimport './c.vue';")).toEqual([]);
});
