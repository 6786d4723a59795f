import { type NamedFile, utf8 } from './bytes.ts';
import { type Clip, framesOf, type Surface } from './clip.ts';
import { decimalRows, facesOf } from './surface.ts';

function lines(keyword: string, rows: readonly string[]): string {
  return rows.map((row) => `${keyword} ${row}\n`).join('');
}

function uvsAndFaces(surface: Surface): string {
  const uvs = decimalRows(surface.uvs ?? [], 2, ' ');
  const numberOf = new Map([...new Set(uvs)].map((uv, at) => [uv, at + 1]));
  const reference = (corner: number): string =>
    `${surface.corners[corner] + 1}${surface.uvs ? `/${numberOf.get(uvs[corner])}` : ''}`;
  const faces = Array.from(facesOf(surface), (face) => face.map(reference).join(' '));
  return lines('vt', [...numberOf.keys()]) + lines('f', faces);
}

/** STEM_0000.obj and so on. */
export function* objFiles(clip: Clip, stem: string): Iterable<NamedFile> {
  const shared = utf8(uvsAndFaces(clip.surface));
  const digits = Math.max(4, String(clip.frameCount - 1).length);
  let frame = 0;
  for (const positions of framesOf(clip)) {
    yield {
      name: `${stem}_${String(frame++).padStart(digits, '0')}.obj`,
      parts: [utf8(lines('v', decimalRows(positions, 3, ' '))), shared],
    };
  }
}
