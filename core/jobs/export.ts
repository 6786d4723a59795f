import { createWriteStream, existsSync, statSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { InputError } from '../errors/input-error.ts';
import { npyHeader } from '../formats/npy.ts';
import { explainFileError } from '../project/file-errors.ts';
import { PROJECT_EXTENSION } from '../project/project.ts';
import type { Project } from '../project/project.ts';
import type { FrameSource } from './frame-source.ts';

export const MODEL_EXTENSION = '.safetensors';

/** A file's name must not promise what it does not hold. */
const OTHER_FORMATS = new Set(
  `.onnx .html .htm .npy .npz .json .csv .txt .obj .ply .stl .off .glb .gltf .usd .usda .usdc .usdz
   .pc2 .mdd .abc .fbx .tfrecord .tflite .pb .pt .pth .pkl .h5 .keras .gguf .js .zip`.split(/\s+/),
);

export function* npyBytes(source: FrameSource): Iterable<Uint8Array> {
  yield npyHeader([source.frameCount, source.vertexCount, 3]);
  for (const block of source.blocks()) {
    yield new Uint8Array(block.buffer, block.byteOffset, block.byteLength);
  }
}

const FRAME_FORMATS = new Map([['.npy', npyBytes]]);

function extensionOf(file: string): string {
  return path.extname(file).toLowerCase();
}

function isSameFile(one: string, other: string): boolean {
  if (!existsSync(one)) return false;
  const [a, b] = [one, other].map((file) => statSync(file, { bigint: true }));
  return a.dev === b.dev && a.ino === b.ino;
}

/** The file appears whole or not at all, so a failure leaves an earlier one as it was. */
async function writeWhole(
  project: Project,
  file: string,
  parts: Iterable<Uint8Array>,
  signal?: AbortSignal,
): Promise<void> {
  if (isSameFile(file, project.path) || (existsSync(file) && file.endsWith(PROJECT_EXTENSION))) {
    throw new InputError(`${file}: this would overwrite a project. Choose another name.`);
  }
  const draft = `${file}.${process.pid}.part`;
  try {
    await pipeline(parts, createWriteStream(draft), { signal });
    await rename(draft, file);
  } catch (error) {
    if (existsSync(draft)) await rm(draft);
    throw explainFileError(error, file);
  }
}

/** The extension picks the format. */
export async function exportFrames(
  project: Project,
  source: FrameSource,
  file: string,
  signal?: AbortSignal,
): Promise<void> {
  const encode = FRAME_FORMATS.get(extensionOf(file));
  if (!encode) {
    const known = [...FRAME_FORMATS.keys()].join(', ');
    throw new InputError(`${file}: frames cannot be written in this format. Use ${known}.`);
  }
  await writeWhole(project, file, encode(source), signal);
}

/** Returns the file's size in bytes. */
export async function exportModel(project: Project, name: string, file: string): Promise<number> {
  if (OTHER_FORMATS.has(extensionOf(file))) {
    throw new InputError(
      `${file}: a model cannot be written as ${extensionOf(file)}. Use ${MODEL_EXTENSION}.`,
    );
  }
  const bytes = project.runs.modelBytes(name);
  await writeWhole(project, file, [bytes]);
  return bytes.length;
}
