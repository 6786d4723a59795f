import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** The file of a worker or a fork in this folder: .ts in a checkout, and .js once built. */
export function siblingModule(name: string): string {
  const here = fileURLToPath(import.meta.url);
  return path.join(path.dirname(here), name + path.extname(here));
}
