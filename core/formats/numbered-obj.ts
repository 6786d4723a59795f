import { InputError } from '../errors/input-error.ts';
import { checkCacheSize } from './frame-cache.ts';
import { npyHeader } from './npy.ts';
import { readObjPositions } from './obj.ts';

/** The OBJ files that have a number in their name, in the order of its last one. */
function inOrder(names: readonly string[], folder: string): string[] {
  const files = names
    .flatMap((name) => {
      const number = /(?:^|\/)(?!\.)(?:[^/]*[^/\d])?(\d+)[^/\d]*\.obj$/i.exec(
        name.slice(-300),
      )?.[1];
      return number === undefined ? [] : [{ name, number: Number(number) }];
    })
    .sort((a, b) => a.number - b.number);
  if (files.length === 0) throw new InputError(`${folder}: there are no numbered OBJ files in it.`);
  const steps = files.slice(1).map(({ number }, at) => number - files[at].number);
  const least = steps.reduce((a, b) => Math.min(a, b), Infinity);
  const odd = steps.findIndex((step) => (least === 0 ? step === 0 : step !== least));
  if (odd >= 0) {
    const cause = least === 0 ? 'have the same number' : 'have a frame missing between them';
    throw new InputError(`${folder}: ${files[odd].name} and ${files[odd + 1].name} ${cause}.`);
  }
  return files.map(({ name }) => name);
}

/** One OBJ file for each frame, gathered into a .npy file of float64. */
export function packNumberedObj(
  names: readonly string[],
  read: (name: string) => Uint8Array,
  folder: string,
): Uint8Array {
  const files = inOrder(names, folder);
  const positionsIn = (name: string): number[] => readObjPositions(read(name), `${folder}/${name}`);
  const size = positionsIn(files[0]).length;
  const header = npyHeader([files.length, size / 3, 3], '<f8');
  const byteCount = header.length + 8 * size * files.length;
  checkCacheSize(byteCount, folder);
  const bytes = new Uint8Array(byteCount);
  bytes.set(header);
  const values = new Float64Array(bytes.buffer, header.length);
  files.forEach((name, frame) => {
    const positions = positionsIn(name);
    if (positions.length !== size) {
      throw new InputError(
        `${folder}: ${name} has ${positions.length / 3} vertices, but ${files[0]} has ${size / 3}.`,
      );
    }
    values.set(positions, frame * size);
  });
  return bytes;
}
