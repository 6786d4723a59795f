import { expect, test } from 'vitest';
import { describeFailure } from '../../core/project/file-errors.ts';

const FOLDER = '/opt/my tools/node_modules/better-sqlite3';
const loaderError = (library: string, version: string, file: string) =>
  new Error(`${library}: version \`${version}' not found (required by ${file})`);

// The first is what the loader of Debian 11, with glibc 2.31, says.
test.each([
  ['/lib/x86_64-linux-gnu/libc.so.6', 'GLIBC_2.33'],
  ['/lib64/libm.so.6', 'GLIBC_2.29'],
  ['/lib64/libstdc++.so.6', 'GLIBCXX_3.4.29'],
])('an old %s gets its cause and remedy', (library, version) => {
  const line = describeFailure(loaderError(library, version, `${FOLDER}/prebuilds/linux-x64.node`));
  expect(line).toMatch(/^This system's libraries are too old.*glibc 2\.34/);
  expect(line).toContain(version);
  expect(line).toContain(`"npm run build-release" in ${FOLDER}.`);
});

test("another library's failure is not blamed on SQLite", () => {
  const error = loaderError('/lib64/libc.so.6', 'GLIBC_2.33', '/opt/other.node');
  expect(describeFailure(error)).toMatch(/^Unexpected error/);
});
