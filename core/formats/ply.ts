import { MAX_POLYGON_CORNERS } from '../mesh/limits.ts';
import { type NumberType, byteText, numberAt, sizeOf, viewOf } from './binary.ts';
import { type FileMesh, MeshBuilder } from './mesh-builder.ts';
import { decodeText, encodingOf, quoted, wordLines } from './text.ts';

const MAX_HEADER_BYTES = 2 ** 16;
const END_OF_HEADER = /^[ \t]*end_header[ \t]*(\r\n|\n|\r|$)/im;
const CORNER_NAMES = ['vertex_indices', 'vertex_index'];
const UV_NAMES = [
  ['s', 't'],
  ['u', 'v'],
  ['texture_u', 'texture_v'],
];
const TYPES = new Map<string, NumberType>([
  ['char', 'i1'],
  ['int8', 'i1'],
  ['uchar', 'u1'],
  ['uint8', 'u1'],
  ['short', 'i2'],
  ['int16', 'i2'],
  ['ushort', 'u2'],
  ['uint16', 'u2'],
  ['int', 'i4'],
  ['int32', 'i4'],
  ['uint', 'u4'],
  ['uint32', 'u4'],
  ['float', 'f4'],
  ['float32', 'f4'],
  ['double', 'f8'],
  ['float64', 'f8'],
]);

interface Element {
  readonly name: string;
  readonly count: number;
  /** A list has a `countType`. */
  readonly properties: { name: string; type: NumberType; countType?: NumberType }[];
}

interface Values {
  next(type: NumberType): number;
  isFinished(): boolean;
}

const CUT_SHORT = 'the file ends before all that its header counts';

function readHeader(text: string, mesh: MeshBuilder): { format: string; elements: Element[] } {
  const typeOf = (name = ''): NumberType => {
    const type = TYPES.get(name);
    if (!type) throw mesh.failure(`${quoted(name)} is not a type of number`);
    return type;
  };
  const elements: Element[] = [];
  let format = '';
  for (const { line, words } of wordLines(text.toLowerCase())) {
    mesh.place = `line ${line}`;
    const [keyword, first = '', second = ''] = words;
    // Other unknown lines are remarks, but losing one of these would shift the numbers.
    if (/[^ -~]/.test(keyword) && /element|property/.test(keyword)) {
      throw mesh.failure(`${quoted(keyword)} has a stray character`);
    }
    if (keyword === 'format') format = first;
    if (keyword === 'element') {
      if (!/^\d+$/.test(second)) throw mesh.failure(`${quoted(second)} is not a count`);
      const count = Number(second);
      mesh.checkCounts(first === 'vertex' ? count : 0, first === 'face' ? count : 0);
      elements.push({ name: first, count, properties: [] });
    }
    if (keyword === 'property') {
      elements
        .at(-1)
        ?.properties.push(
          first === 'list'
            ? { name: words[4], type: typeOf(words[3]), countType: typeOf(second) }
            : { name: second, type: typeOf(first) },
        );
    }
  }
  mesh.place = '';
  if (!/^(ascii|binary_(little|big)_endian)$/.test(format)) {
    throw mesh.failure(`the format ${quoted(format)} is not one of PLY's`);
  }
  return { format, elements };
}

function textValues(text: string, mesh: MeshBuilder): Values {
  const word = /\S+/g;
  return {
    next() {
      const found = word.exec(text)?.[0];
      if (found === undefined) throw mesh.failure(CUT_SHORT);
      // Normals and qualities may be undefined, and are of no account.
      return /^[+-]?(nan|inf)/i.test(found) ? NaN : mesh.number(found);
    },
    isFinished: () => word.exec(text) === null,
  };
}

function binaryValues(bytes: Uint8Array, isLittle: boolean, mesh: MeshBuilder): Values {
  const view = viewOf(bytes);
  let at = 0;
  return {
    next(type) {
      at += sizeOf(type);
      if (at > bytes.length) throw mesh.failure(CUT_SHORT);
      return numberAt(view, at - sizeOf(type), type, isLittle);
    },
    isFinished: () => bytes.subarray(at).every((byte) => [0, 10, 13].includes(byte)),
  };
}

function* rowsOf(
  { name, count, properties }: Element,
  values: Values,
  mesh: MeshBuilder,
): Iterable<Map<string, number[]>> {
  for (let index = 0; index < count && properties.length > 0; index++) {
    mesh.place = `${name} ${index}`;
    const row = new Map<string, number[]>();
    for (const { name: key, type, countType } of properties) {
      const length = countType ? values.next(countType) : 1;
      if (!(Number.isInteger(length) && length >= 0 && length <= 2 * MAX_POLYGON_CORNERS)) {
        throw mesh.failure(`a list cannot have ${length} entries`);
      }
      row.set(
        key,
        Array.from({ length }, () => values.next(type)),
      );
    }
    yield row;
  }
}

/** The Stanford polygon format, as text or in either byte order. */
export function readPly(bytes: Uint8Array, fileName: string): FileMesh {
  const mesh = new MeshBuilder(fileName);
  const isWide = encodingOf(bytes) !== 'utf-8';
  const start = isWide ? decodeText(bytes, fileName) : byteText(bytes, 0, MAX_HEADER_BYTES);
  const end = END_OF_HEADER.exec(start);
  if (!end) throw mesh.failure('this is not a PLY file: it has no "end_header"');
  const { format, elements } = readHeader(start.slice(0, end.index).replace(/\r\n?/g, '\n'), mesh);
  const bodyAt = end.index + end[0].length;
  if (elements.some(({ count, properties }) => count * properties.length > bytes.length)) {
    throw mesh.failure(CUT_SHORT);
  }
  const body = bytes.subarray(bodyAt);
  const values =
    format === 'ascii'
      ? textValues(isWide ? start.slice(bodyAt) : decodeText(body, fileName), mesh)
      : binaryValues(body, format.includes('little'), mesh);

  const vertexUvs: number[][] = [];
  const faces: { corners: number[]; uvs?: number[] }[] = [];
  let triangles = 0;
  for (const element of elements) {
    for (const row of rowsOf(element, values, mesh)) {
      const take = (names: string[]): number[] => names.flatMap((name) => row.get(name) ?? []);
      if (element.name === 'vertex') {
        const point = take(['x', 'y', 'z']);
        if (point.length !== 3) throw mesh.failure('a vertex needs the properties x, y and z');
        mesh.addVertex(point);
        vertexUvs.push(UV_NAMES.map(take).find((uv) => uv.length === 2) ?? []);
      } else if (element.name === 'face') {
        if (!CORNER_NAMES.some((name) => row.has(name))) {
          throw mesh.failure('a face needs the property vertex_indices');
        }
        const corners = take(CORNER_NAMES);
        mesh.checkFaceSize(corners.length);
        mesh.checkCounts(0, (triangles += corners.length - 2));
        faces.push({ corners, uvs: row.get('texcoord') });
      }
    }
  }
  if (!values.isFinished()) throw mesh.failure('more data follows than the header counts');
  faces.forEach(({ corners, uvs = corners.flatMap((at) => vertexUvs[at] ?? []) }, face) => {
    mesh.place = `face ${face}`;
    mesh.addFace(corners, uvs.length === 2 * corners.length ? uvs : undefined);
  });
  return mesh.finish();
}
