import { InputError } from '../errors/input-error.ts';
import { explainSystemError } from './system-errors.ts';

const CAUSES: readonly (readonly [code: RegExp, cause: string])[] = [
  [/^(ENOENT|ENOTDIR)$/, 'there is no such file or folder'],
  [/^EISDIR$/, 'this is a folder, not a file'],
  [/^EEXIST$/, 'this file already exists'],
  [/^ENAMETOOLONG$/, 'the name is too long'],
  [/^(EACCES|EPERM|SQLITE_PERM|SQLITE_CANTOPEN)/, 'permission was denied'],
  [/^SQLITE_READONLY_DBMOVED$/, 'the file was moved or deleted while open. Close and reopen it'],
  [
    /^SQLITE_READONLY_ROLLBACK$/,
    'a write was cut short, and the file is read-only. Copy it and its -journal file elsewhere',
  ],
  [/^(EROFS|SQLITE_READONLY)/, 'the file or its folder is read-only'],
  [/^(ENOSPC|EDQUOT|SQLITE_FULL)$/, 'the disk is full'],
  [/^(EFBIG|ERR_FS_FILE_TOO_LARGE)$/, 'the file is too large'],
  [/^(EIO|SQLITE_IOERR)/, 'the disk could not be read or written'],
  [/^SQLITE_NOTADB$/, 'this is not a Selvage project'],
  [/^SQLITE_CORRUPT/, 'the project is damaged'],
  [/^SQLITE_BUSY/, 'another program is keeping the project locked'],
];

export function damagedProject(file: string, cause: string): InputError {
  return new InputError(`${file}: the project is damaged: ${cause}.`);
}

/** Users' files are quoted, and their line breaks and escape codes must not reach a terminal. */
export function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, (gap) => (/\p{Cc}/u.test(gap) ? ' ' : gap)).trim();
}

/** A failure of the file system or of SQLite as an InputError on `file`. Others pass unchanged. */
export function explainFileError(error: unknown, file: string): unknown {
  const code = (error as { code?: unknown } | undefined)?.code;
  const known = typeof code === 'string' && CAUSES.find(([pattern]) => pattern.test(code));
  return known ? new InputError(`${file}: ${known[1]}.`, { cause: error }) : error;
}

/** One line for the user. `file` is the project, which SQLite's errors do not name. */
export function describeFailure(error: unknown, file = 'The project'): string {
  const explained =
    explainSystemError(error) ??
    explainFileError(error, (error as { path?: string } | undefined)?.path ?? file);
  const line = oneLine(explained instanceof Error ? explained.message : String(explained));
  return explained instanceof InputError ? line : `Unexpected error: ${line}`;
}
