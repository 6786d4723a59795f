import { readFileSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { checkCacheSize } from '../../formats/frame-cache.ts';
import { packNumberedObj } from '../../formats/numbered-obj.ts';
import { explainFileError } from '../../project/file-errors.ts';
import type { SceneFiles } from '../../scene/files.ts';
import type { Scene } from '../../scene/schema.ts';

/** No kind of input may be larger than a file of frames, so a larger one is never read. */
export function readInputFile(file: string): Uint8Array {
  try {
    checkCacheSize(statSync(file).size, file);
    return readFileSync(file);
  } catch (error) {
    throw explainFileError(error, file);
  }
}

/** A file of frames, or a folder of numbered OBJ files as one. */
export function readFramesInput(file: string): Uint8Array {
  try {
    if (!statSync(file).isDirectory()) return readInputFile(file);
    return packNumberedObj(readdirSync(file), (name) => readInputFile(path.join(file, name)), file);
  } catch (error) {
    throw explainFileError(error, file);
  }
}

/** A scene's files. Each is read once, so that the bytes that are checked are the bytes that are used. */
export function filesIn(folder: string, { sequences }: Scene): SceneFiles {
  const contents = new Map<string, Uint8Array>();
  return (name) => {
    const isRecording = sequences.some(({ recording }) => recording?.path === name);
    const file = path.isAbsolute(name) ? name : path.join(folder, name);
    const bytes = contents.get(name) ?? (isRecording ? readFramesInput : readInputFile)(file);
    contents.set(name, bytes);
    return bytes;
  };
}
