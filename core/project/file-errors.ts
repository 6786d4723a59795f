import { InputError } from '../errors/input-error.ts';

const CAUSES: readonly (readonly [code: RegExp, cause: string])[] = [
  [/^(ENOENT|ENOTDIR)$/, 'there is no such file or folder'],
  [/^EISDIR$/, 'this is a folder, not a file'],
  [/^EEXIST$/, 'this file already exists'],
  [/^ENAMETOOLONG$/, 'the name is too long'],
  [/^(EACCES|EPERM|SQLITE_PERM|SQLITE_CANTOPEN)/, 'permission was denied'],
  [/^(EROFS|SQLITE_READONLY)/, 'the file or its folder is read-only'],
  [/^(ENOSPC|EDQUOT|SQLITE_FULL)$/, 'the disk is full'],
  [/^ERR_FS_FILE_TOO_LARGE$/, 'the file is too large'],
  [/^(EIO|SQLITE_IOERR)/, 'the disk could not be read or written'],
  [/^SQLITE_NOTADB$/, 'this is not a Selvage project'],
  [/^SQLITE_CORRUPT/, 'the project is damaged'],
  [/^SQLITE_BUSY/, 'another program is keeping the project locked'],
];

/** A failure of the file system or of SQLite as an InputError on `file`. Others pass unchanged. */
export function explainFileError(error: unknown, file: string): unknown {
  const code = (error as { code?: unknown } | undefined)?.code;
  const known = typeof code === 'string' && CAUSES.find(([pattern]) => pattern.test(code));
  return known ? new InputError(`${file}: ${known[1]}.`, { cause: error }) : error;
}

/** One line for the user. `file` is the project, which SQLite's errors do not name. */
export function describeFailure(error: unknown, file = 'The project'): string {
  const explained = explainFileError(error, (error as { path?: string } | undefined)?.path ?? file);
  const message = explained instanceof Error ? explained.message : String(explained);
  // Messages quote users' files, whose line breaks and escape codes must not reach a terminal.
  const line = message.replace(/\s*\p{Cc}[\s\p{Cc}]*/gu, ' ').trim();
  return explained instanceof InputError ? line : `Unexpected error: ${line}`;
}
