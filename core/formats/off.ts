import { type FileMesh, MeshBuilder } from './mesh-builder.ts';
import { decodeText, wordLines } from './text.ts';

/** Geomview's Object File Format, as text. Normals and colours are passed over. */
export function readOff(bytes: Uint8Array, fileName: string): FileMesh {
  const mesh = new MeshBuilder(fileName);
  const lines = wordLines(decodeText(bytes, fileName));
  const nextWords = (): string[] => {
    const { value } = lines.next();
    if (!value) throw mesh.failure('the file ends before all that its header counts');
    mesh.place = `line ${value.line}`;
    return value.words;
  };

  // The keyword is optional, and some files run the counts on from it.
  const first = nextWords().join(' ');
  const [keyword = '', mapped, colored, normal] = /^(ST)?(C)?(N)?OFF/i.exec(first) ?? [];
  const rest = first.slice(keyword.length).trim();
  const counts = rest === '' ? nextWords() : rest.split(' ');
  if (counts.length < 2 || !counts.slice(0, 2).every((word) => /^\d+$/.test(word))) {
    throw mesh.failure('a text OFF file starts with its numbers of vertices and faces');
  }
  const [vertices, faces] = counts.map(Number);
  mesh.checkCounts(vertices, faces);

  const uvs: number[][] = [];
  for (let vertex = 0; vertex < vertices; vertex++) {
    const words = nextWords();
    mesh.addVertexFromWords(words);
    const least = 5 + (colored ? 3 : 0) + (normal ? 3 : 0);
    if (mapped && words.length >= least) uvs.push(words.slice(-2).map((word) => mesh.number(word)));
  }
  for (let face = 0; face < faces; face++) {
    const [count, ...words] = nextWords();
    const size = mesh.number(count);
    mesh.checkFaceSize(size);
    if (words.length < size) throw mesh.failure(`a face of ${size} vertices lists ${words.length}`);
    const corners = words.slice(0, size).map((word) => mesh.number(word));
    mesh.addFace(corners, uvs.length === vertices ? corners.flatMap((at) => uvs[at]) : undefined);
  }
  // A count of edges may be followed by the edges themselves, but not by more faces.
  const extra = lines.next().value;
  if (
    extra &&
    extra.words.length > 3 &&
    /^\d+$/.test(extra.words[0]) &&
    Number(extra.words[0]) > 2
  ) {
    throw mesh.failure('more faces follow than the header counts');
  }
  return mesh.finish();
}
