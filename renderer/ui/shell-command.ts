export interface ShellCommand {
  readonly language: 'Shell' | 'PowerShell';
  readonly code: string;
}

const WINDOWS_PATH = /^([a-z]:[\\/]|\\\\)/i;
const PLAIN_WORD = /^(--[a-z-]+|[\w./][\w./=,-]*)$/;

/** Lines of words, quoted for the system that `projectPath` is on, which may not be the page's. */
export function shellCommand(lines: readonly string[][], projectPath: string): ShellCommand {
  const isWindows = WINDOWS_PATH.test(projectPath);
  // PowerShell makes a list at a comma, and also ends a string at a curly quote.
  const isPlain = (word: string): boolean =>
    PLAIN_WORD.test(word) && !(isWindows && word.includes(','));
  const escaped = (word: string): string =>
    isWindows ? word.replace(/['‘-‛]/g, '$&$&') : word.replaceAll("'", `'\\''`);
  const quoted = (word: string): string => (isPlain(word) ? word : `'${escaped(word)}'`);
  return {
    language: isWindows ? 'PowerShell' : 'Shell',
    code: lines.map((words) => words.map(quoted).join(' ')).join(isWindows ? ' `\n  ' : ' \\\n  '),
  };
}
