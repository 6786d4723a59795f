import { unzipSync } from 'fflate';
import { InputError } from '../errors/input-error.ts';
import { byteText } from './binary.ts';
import { type FrameCache, checkCacheSize } from './frame-cache.ts';
import { floatArrayIn, frameRateInNpy, holdsFrames, isNpy, readNpyFrames } from './npy-frames.ts';
import { packNumberedObj } from './numbered-obj.ts';
import { readMdd, readPc2 } from './point-caches.ts';
import { quoted } from './text.ts';

export const FRAME_EXTENSIONS = ['.npy', '.npz', '.pc2', '.mdd', '.zip'];

function unzip(bytes: Uint8Array, fileName: string): Map<string, Uint8Array> {
  try {
    let total = 0;
    // The first pass only adds up what the directory claims.
    unzipSync(bytes, {
      filter({ size, originalSize }) {
        total += Math.max(size, originalSize);
        checkCacheSize(total, `${fileName}, unpacked`);
        return false;
      },
    });
    const entries = unzipSync(bytes, { filter: ({ name }) => /\.(npy|obj)$/i.test(name) });
    return new Map(Object.entries(entries));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${fileName}: the archive is damaged or cut short.`, { cause: error });
  }
}

function readArchive(bytes: Uint8Array, fileName: string, array?: string): FrameCache {
  const entries = unzip(bytes, fileName);
  const entry = (name: string): Uint8Array => entries.get(name) ?? new Uint8Array();
  const names = [...entries.keys()];
  if (!names.some((name) => name.endsWith('.npy'))) {
    return readNpyFrames(packNumberedObj(names, entry, fileName), fileName);
  }
  const candidates = names
    .filter((name) => [floatArrayIn(entry(name))].some((found) => found && holdsFrames(found)))
    .map((name) => name.slice(0, -'.npy'.length));
  if (candidates.length === 0) {
    throw new InputError(`${fileName}: no array of floats has the shape (frames, vertices, 3).`);
  }
  const chosen = array ?? (candidates.length === 1 ? candidates[0] : 'positions');
  if (!candidates.includes(chosen)) {
    const choices = candidates.slice(0, 8).map(quoted).join(', ');
    throw new InputError(`${fileName}: set "array" to the one with the positions: ${choices}.`);
  }
  const frames = readNpyFrames(entry(`${chosen}.npy`), `${fileName}: ${chosen}`);
  return { ...frames, frameRate: frameRateInNpy(entry('times.npy'), frames.frameCount) };
}

/** Another simulator's frames. `array` names one of a .npz file's. */
export function readFrames(bytes: Uint8Array, fileName: string, array?: string): FrameCache {
  checkCacheSize(bytes.length, fileName);
  if (isNpy(bytes)) return readNpyFrames(bytes, fileName);
  if (byteText(bytes, 0, 2) === 'PK') return readArchive(bytes, fileName, array);
  if (byteText(bytes, 0, 11) === 'POINTCACHE2') return readPc2(bytes, fileName);
  // MDD alone has no signature.
  if (/\.mdd$/i.test(fileName)) return readMdd(bytes, fileName);
  throw new InputError(
    `${fileName}: this is not .npy, .npz, PC2, MDD, or a folder or zip of numbered OBJ files.`,
  );
}
