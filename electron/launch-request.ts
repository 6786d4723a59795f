import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

/** Both paths are absolute. */
export interface LaunchRequest {
  readonly project?: string;
  readonly projectsFolder?: string;
}

/** Linux desktops pass a file as a URL. */
function toPath(argument: string, folder: string): string {
  try {
    if (argument.startsWith('file://')) return fileURLToPath(argument);
  } catch {
    // It names no file on this machine, as the attempt to open it will say.
  }
  return path.resolve(folder, argument);
}

/**
 * Reads `[PROJECT] [--projects FOLDER]`, among whatever switches are meant for Chromium.
 * @param isCheckout Electron then takes the app's folder as its first argument.
 */
export function readLaunchRequest(
  argv: readonly string[],
  workingFolder: string,
  isCheckout: boolean,
): LaunchRequest {
  const { positionals, values } = parseArgs({
    args: argv.slice(1),
    options: { projects: { type: 'string' } },
    strict: false,
  });
  const resolve = (argument: unknown): string | undefined =>
    typeof argument === 'string' ? toPath(argument, workingFolder) : undefined;
  return {
    project: resolve(positionals.at(isCheckout ? 1 : 0)),
    projectsFolder: resolve(values.projects),
  };
}
