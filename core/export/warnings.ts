import type { Clip } from '../formats/writers/clip.ts';
import { meshGraphNetsWarnings } from '../formats/writers/mesh-graph-nets-warnings.ts';
import type { SequenceFormat } from './formats.ts';

function cameraWarnings(clips: readonly Clip[]): string[] {
  const names = new Set(clips.flatMap(({ cameras }) => [...(cameras?.blind ?? [])]));
  return Array.from(names, (camera) => {
    const [{ name }, ...others] = clips.filter(({ cameras }) => cameras?.blind.has(camera));
    const more = others.length > 0 ? ` and ${others.length} more` : '';
    return `The camera "${camera}" sees no cloth in "${name}"${more}, so all its points there are NaN.`;
  });
}

/** What the format's usual readers will get wrong about these clips. No frame is read. */
export async function exportWarnings(
  clips: readonly Clip[],
  format: SequenceFormat | undefined,
  isDataset: boolean,
): Promise<string[]> {
  if (clips.length === 0) return [];
  if (format === 'tfrecord') return meshGraphNetsWarnings(clips, isDataset);
  if (format === 'glb') return (await import('../formats/writers/glb.ts')).glbWarnings(clips);
  return cameraWarnings(clips);
}
