// Third-party meshes and recordings, which the repository does not hold.
import { existsSync } from 'node:fs';
import path from 'node:path';

export const NO_OUTSIDE_DATA = 'SELVAGE_DATA does not name a folder that holds this public data';

/** The path of a file within the folder that SELVAGE_DATA names, or '' where there is no such file. */
export function outsideData(name: string): string {
  const folder = process.env.SELVAGE_DATA;
  const file = folder ? path.resolve(folder, name) : '';
  return existsSync(file) ? file : '';
}
