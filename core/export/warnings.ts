import type { Clip } from '../formats/writers/clip.ts';
import { meshGraphNetsWarnings } from '../formats/writers/mesh-graph-nets-warnings.ts';
import type { SequenceFormat } from './formats.ts';

/** What the format's usual readers will get wrong about these clips. No frame is read. */
export async function exportWarnings(
  clips: readonly Clip[],
  format: SequenceFormat | undefined,
  isDataset: boolean,
): Promise<string[]> {
  if (clips.length === 0) return [];
  if (format === 'tfrecord') return meshGraphNetsWarnings(clips, isDataset);
  if (format === 'glb') return (await import('../formats/writers/glb.ts')).glbWarnings(clips);
  return [];
}
