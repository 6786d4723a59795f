import type { NamedFile, Parts } from '../formats/writers/bytes.ts';
import type { Clip } from '../formats/writers/clip.ts';
import { meshGraphNetsFiles, splitsOf } from '../formats/writers/mesh-graph-nets.ts';
import { objFiles } from '../formats/writers/numbered-obj.ts';
import { npyParts, npzParts } from '../formats/writers/numpy.ts';
import { mddParts, pc2Parts } from '../formats/writers/point-caches.ts';
import { usdaParts } from '../formats/writers/usda.ts';
import { safeFileName } from './file-name.ts';
import type { SequenceFormat } from './formats.ts';

const ONE_FILE_WRITERS = {
  npy: npyParts,
  npz: npzParts,
  pc2: pc2Parts,
  mdd: mddParts,
  usda: usdaParts,
  glb: async (clip: Clip): Promise<Parts> =>
    (await import('../formats/writers/glb.ts')).glbParts(clip),
};

/** The file or files of one sequence. Frames are read only as the parts are, except for GLB. */
export async function sequenceFiles(
  clip: Clip,
  format: SequenceFormat,
  stem: string,
): Promise<Iterable<NamedFile>> {
  if (format === 'obj') return objFiles(clip, stem);
  if (format === 'tfrecord') return meshGraphNetsFiles(new Map([[stem, [clip]]]));
  return [{ name: `${stem}.${format}`, parts: await ONE_FILE_WRITERS[format](clip) }];
}

/** The files of many sequences: one for each split in MeshGraphNets' form, else named after each. */
export async function* datasetFiles(
  clips: readonly Clip[],
  format: SequenceFormat,
): AsyncIterable<NamedFile> {
  if (format === 'tfrecord') {
    yield* meshGraphNetsFiles(splitsOf(clips));
    return;
  }
  // Two names may come to one file name, and some file systems ignore letter case.
  const taken = new Set<string>();
  const keyOf = (stem: string): string => stem.normalize().toLowerCase();
  for (const clip of clips) {
    const plain = safeFileName(clip.name);
    let stem = plain;
    for (let copy = 2; taken.has(keyOf(stem)); copy++) stem = `${plain}-${copy}`;
    taken.add(keyOf(stem));
    yield* await sequenceFiles(clip, format, stem);
  }
}
