// Exports to the user's own paths. A file's extension picks its format.
import { existsSync, mkdirSync, readFileSync, rmdirSync } from 'node:fs';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { Readable } from 'node:stream';
import { InputError } from '../../errors/input-error.ts';
import {
  idsOf,
  MODEL_FORMATS,
  SEQUENCE_FORMATS,
  type SequenceFormat,
  type TableName,
} from '../../export/formats.ts';
import { type ModelOptions, modelParts } from '../../export/model-parts.ts';
import { modelSupport } from '../../export/model-support.ts';
import { datasetFiles, sequenceFiles } from '../../export/sequence-files.ts';
import type { NamedFile, Parts } from '../../formats/writers/bytes.ts';
import type { Clip } from '../../formats/writers/clip.ts';
import { meshGraphNetsFiles, META_FILE } from '../../formats/writers/mesh-graph-nets.ts';
import { zipParts } from '../../formats/writers/zip.ts';
import { explainFileError } from '../../project/file-errors.ts';
import type { Project } from '../../project/project.ts';
import { poseTable } from './pose-table.ts';
import { runTable } from './run-tables.ts';
import { writeFiles, type Written } from './write-files.ts';

/** A file's name must not promise what it does not hold. */
const OTHER_FORMATS = new Set(
  `npy npz json csv txt obj ply stl off glb gltf usd usda usdc usdz pc2 mdd abc fbx tfrecord tflite
   pb pt pth pkl h5 keras gguf js zip`.split(/\s+/),
);
/** USD's tools take either of its forms under the name .usd. */
const SYNONYMS = new Map([
  ['usd', 'usda'],
  ['htm', 'html'],
]);

export interface Destination {
  readonly out: string;
  /** For a folder or a .zip, whose name does not tell. */
  readonly format?: SequenceFormat;
  readonly signal?: AbortSignal;
}

function kindOf(file: string): string {
  const extension = path.extname(file).slice(1).toLowerCase();
  return SYNONYMS.get(extension) ?? extension;
}

function listed(formats: readonly { extension: string }[]): string {
  return formats.map(({ extension }) => extension).join(', ');
}

function writeOne(
  project: Project,
  out: string,
  parts: Parts,
  signal?: AbortSignal,
): Promise<Written> {
  return writeFiles(project, path.dirname(out), [{ name: path.basename(out), parts }], signal);
}

/** The format of the frames that go to a destination, where it tells one. */
export function formatAt({ out, format }: Destination): SequenceFormat | undefined {
  return idsOf(SEQUENCE_FORMATS).find((id) => id === kindOf(out)) ?? format;
}

async function holds(file: string, { parts }: NamedFile): Promise<boolean> {
  return existsSync(file) && readFileSync(file).equals(await buffer(Readable.from(parts)));
}

/** The records and their meta.json. Another dataset's records cannot be read without their own. */
async function recordFiles(clip: Clip, out: string): Promise<NamedFile[]> {
  const meta = path.join(path.dirname(out), META_FILE);
  // The first release wrote no obstacles, and records can still be added to its datasets.
  const [whole, bare] = [clip, { ...clip, obstacles: [] }].map((one) =>
    meshGraphNetsFiles(new Map([[path.parse(out).name, [one]]])),
  );
  if (await holds(meta, bare[1])) return bare;
  if (!existsSync(meta) || existsSync(out) || (await holds(meta, whole[1]))) return whole;
  throw new InputError(`${meta}: this describes another dataset. Choose another folder.`);
}

export async function exportSequence(
  project: Project,
  clip: Clip,
  { out, format: asked, signal }: Destination,
): Promise<Written> {
  const { dir, name, base } = path.parse(out);
  if (kindOf(out) === 'zip') {
    if (!asked) throw new InputError(`${out}: say with --format what to put in it, such as obj.`);
    return writeOne(project, out, zipParts(await sequenceFiles(clip, asked, name)), signal);
  }
  const format = formatAt({ out });
  if (!format) {
    throw new InputError(
      `${out}: frames cannot be written in this format. Use ${listed(SEQUENCE_FORMATS)}.`,
    );
  }
  if (asked && asked !== format)
    throw new InputError(`${out}: this is no name for a .${asked} file.`);
  const files = await (format === 'tfrecord'
    ? recordFiles(clip, out)
    : sequenceFiles(clip, format, name));
  if (format === 'obj') return writeFiles(project, dir, files, signal);
  const [{ parts }, ...beside] = files;
  return writeFiles(project, dir, [{ name: base, parts }, ...beside], signal);
}

/** Many sequences, to a folder or a .zip. */
export async function exportDataset(
  project: Project,
  clips: readonly Clip[],
  { out, format = 'npz', signal }: Destination,
): Promise<Written> {
  const files = datasetFiles(clips, format);
  if (kindOf(out) === 'zip') return writeOne(project, out, zipParts(files), signal);
  if (OTHER_FORMATS.has(kindOf(out))) {
    throw new InputError(
      `${out}: all the sequences go to a folder or a .zip, in the format of --format.`,
    );
  }
  if (existsSync(out)) return writeFiles(project, out, files, signal);
  try {
    mkdirSync(out);
    return await writeFiles(project, out, files, signal);
  } catch (error) {
    if (existsSync(out)) rmdirSync(out);
    throw explainFileError(error, out);
  }
}

/** `warning` says what the file lacks of the model. */
export async function exportModel(
  project: Project,
  name: string,
  out: string,
  options?: ModelOptions,
): Promise<Written & { readonly warning?: string }> {
  if (OTHER_FORMATS.has(kindOf(out))) {
    throw new InputError(
      `${out}: a model cannot be written as ${path.extname(out)}. Use ${listed(MODEL_FORMATS)}.`,
    );
  }
  const format = idsOf(MODEL_FORMATS).find((id) => id === kindOf(out)) ?? 'safetensors';
  const model = project.runs.modelBytes(name);
  const written = await writeOne(project, out, await modelParts(name, model, format, options));
  return format === 'safetensors'
    ? written
    : { ...written, warning: modelSupport(model).formats[format].warning };
}

export async function exportPoses(
  project: Project,
  sequence: string,
  out: string,
): Promise<{ frames: number }> {
  const { bytes, frames } = poseTable(project, sequence);
  await writeOne(project, out, [bytes]);
  return { frames };
}

export async function exportTable(
  project: Project,
  name: string,
  table: TableName,
  out: string,
): Promise<Written> {
  if (kindOf(out) !== 'csv') throw new InputError(`${out}: a table is written as .csv.`);
  return writeOne(project, out, [runTable(project, name, table)]);
}
