import { InputError } from '../errors/input-error.ts';
import { type FileMesh, MeshBuilder } from './mesh-builder.ts';
import { decodeText, parseDecimal, quoted } from './text.ts';

/** The `v`, `vt`, `f`, `l` and `usemtl` statements, with continued lines joined and comments dropped. */
function* statements(text: string): Iterable<{ line: number; words: string[] }> {
  let pending = '';
  let line = 0;
  for (const [at, raw] of [...text.split('\n'), ''].entries()) {
    const content = raw.split('#', 1)[0].trim();
    if (pending === '') {
      // Other statements are passed over whole: a Windows path in one may end in a backslash.
      if (/^usemtl(\s|$)/i.test(content))
        yield { line: at + 1, words: ['usemtl', raw.trim().slice(6).trim()] };
      if (!/^(vt?|f|l)([\s\\]|$)/i.test(content)) continue;
      line = at + 1;
    }
    if (content.endsWith('\\')) {
      pending += `${content.slice(0, -1)} `;
    } else {
      yield { line, words: (pending + content).trim().split(/\s+/) };
      pending = '';
    }
  }
}

/** The vertices, faces and lines of a Wavefront OBJ file, all objects together, with polygons cut up. */
export function readObj(bytes: Uint8Array, fileName: string): FileMesh {
  const mesh = new MeshBuilder(fileName, 1);
  const uvs: number[][] = [];
  const faces: { line: number; corners: number[]; uvIndices: number[]; material: string }[] = [];
  const polylines: { line: number; ends: number[] }[] = [];

  const cornerOf = (word: string): number => {
    if (!/^[+-]?\d+(\/|$)/.test(word)) throw mesh.failure(`${quoted(word)} is not a vertex index`);
    const index = parseInt(word, 10);
    if (index === 0) throw mesh.failure('a face names vertex 0, but OBJ counts from 1');
    const vertex = index > 0 ? index - 1 : mesh.vertexCount + index;
    if (vertex < 0) throw mesh.failure(`the index ${index} reaches back past the first vertex`);
    return vertex;
  };
  const uvIndexOf = (word: string): number => {
    const index = Number(word.split('/')[1]);
    return index < 0 ? uvs.length + index : index - 1;
  };

  let triangles = 0;
  let material = '';
  for (const {
    line,
    words: [keyword, ...words],
  } of statements(decodeText(bytes, fileName))) {
    mesh.place = `line ${line}`;
    if (/^v$/i.test(keyword)) mesh.addVertexFromWords(words);
    else if (keyword === 'usemtl') material = words[0];
    else if (/^vt$/i.test(keyword))
      uvs.push([0, 1].map((at) => parseDecimal(words[at] ?? '') ?? 0));
    else if (/^l$/i.test(keyword)) {
      const indices = words.map((word) => Number(word.split('/')[0]));
      polylines.push({
        line,
        ends: indices.map((index) => (index < 0 ? mesh.vertexCount + index : index - 1)),
      });
    } else {
      mesh.checkFaceSize(words.length);
      mesh.checkCounts(0, (triangles += words.length - 2));
      faces.push({ line, corners: words.map(cornerOf), uvIndices: words.map(uvIndexOf), material });
    }
  }
  if (faces.length === 0) throw new InputError(`${fileName}: the file has no faces ("f" lines).`);
  // A face may come before its vertices.
  for (const { line, corners, uvIndices, material } of faces) {
    mesh.place = `line ${line}`;
    const isMapped = uvIndices.every((index) => uvs[index] !== undefined);
    mesh.addFace(
      corners,
      isMapped ? uvIndices.flatMap((index) => uvs[index]) : undefined,
      material,
    );
  }
  const isVertex = (end: number): boolean =>
    Number.isInteger(end) && end >= 0 && end < mesh.vertexCount;
  const broken = polylines.find(({ ends }) => !ends.every(isVertex));
  return {
    ...mesh.finish(),
    lines: polylines.flatMap(({ ends }) =>
      ends.every(isVertex) ? ends.slice(1).map((end, at) => [ends[at], end] as const) : [],
    ),
    lineFault:
      broken &&
      `${fileName}: line ${broken.line}: an "l" line names a vertex that the file does not have.`,
  };
}

/** The x, y, z of each vertex. One frame of a sequence needs no faces. */
export function readObjPositions(bytes: Uint8Array, fileName: string): number[] {
  const mesh = new MeshBuilder(fileName);
  for (const { line, words } of statements(decodeText(bytes, fileName))) {
    mesh.place = `line ${line}`;
    if (/^v$/i.test(words[0])) mesh.addVertexFromWords(words.slice(1));
  }
  return mesh.positions;
}
