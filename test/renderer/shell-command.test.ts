import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { shellCommand } from '../../renderer/ui/shell-command.ts';

const WORDS = ["it's $HOME", '0=1,2,3', 'l’été'];

test.skipIf(process.platform === 'win32')('a POSIX shell reads the words back as they were', () => {
  const { code } = shellCommand([['printf', '%s|'], WORDS], '/home/a.selvage');
  expect(execFileSync('sh', ['-c', code], { encoding: 'utf8' })).toBe(`${WORDS.join('|')}|`);
});

test('a project on Windows gets PowerShell', () => {
  expect(shellCommand([['selvage', '--out'], WORDS], 'C:\\cloth\\a.selvage')).toEqual({
    language: 'PowerShell',
    code: "selvage --out `\n  'it''s $HOME' '0=1,2,3' 'l’’été'",
  });
});
