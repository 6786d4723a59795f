import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** The file of a worker or a fork beside the module at `moduleUrl`: .ts in a checkout, and .js once built. */
export function siblingModule(name: string, moduleUrl: string): string {
  const here = fileURLToPath(moduleUrl);
  return path.join(path.dirname(here), name + path.extname(here));
}
