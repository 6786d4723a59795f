import { InputError } from '../errors/input-error.ts';
import { MAX_FILE_VERTICES, MAX_POLYGON_CORNERS, MAX_TRIANGLES } from '../mesh/limits.ts';
import { triangulatePolygon } from '../mesh/polygon.ts';
import type { TriangleMesh } from '../mesh/triangle-mesh.ts';
import { decodeText, parseDecimal, quoted } from './text.ts';

/** Beyond this, squared areas overflow single precision long before they mean anything. */
const MAX_COORDINATE = 1e12;

/** The `v` and `f` statements, with continued lines joined and comments dropped. */
function* statements(text: string): Iterable<{ line: number; words: string[] }> {
  let pending = '';
  let line = 0;
  for (const [at, raw] of [...text.split('\n'), ''].entries()) {
    const content = raw.split('#', 1)[0].trim();
    if (pending === '') {
      // Other statements are passed over whole: a Windows path in one may end in a backslash.
      if (!/^[vf]([\s\\]|$)/i.test(content)) continue;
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

/** The vertices and faces of a Wavefront OBJ file, all objects together, with polygons cut up. */
export function readObj(bytes: Uint8Array, fileName: string): TriangleMesh {
  const failure = (line: number, cause: string): InputError =>
    new InputError(`${fileName}: line ${line}: ${cause}.`);
  const positions: number[] = [];
  const faces: { line: number; corners: number[] }[] = [];
  let triangleTotal = 0;

  const readVertex = (line: number, words: string[]): void => {
    if (words.length < 3) throw failure(line, 'a vertex needs three coordinates');
    if (positions.length === 3 * MAX_FILE_VERTICES) {
      throw failure(line, `more than ${MAX_FILE_VERTICES} vertices. Simplify the mesh`);
    }
    for (const word of words.slice(0, 3)) {
      const value = parseDecimal(word);
      if (value === undefined) {
        const hint = word.includes(',') ? '. Use a decimal point, and spaces between numbers' : '';
        throw failure(line, `${quoted(word)} is not a finite number${hint}`);
      }
      if (Math.abs(value) > MAX_COORDINATE) throw failure(line, `${quoted(word)} is too large`);
      positions.push(value);
    }
  };

  const readFace = (line: number, words: string[]): void => {
    if (words.length < 3 || words.length > MAX_POLYGON_CORNERS) {
      throw failure(line, `a face needs 3 to ${MAX_POLYGON_CORNERS} vertices, not ${words.length}`);
    }
    triangleTotal += words.length - 2;
    if (triangleTotal > MAX_TRIANGLES) {
      throw failure(line, `more than ${MAX_TRIANGLES} triangles. Simplify the mesh`);
    }
    const corners = words.map((word) => {
      if (!/^[+-]?\d+(\/|$)/.test(word)) {
        throw failure(line, `${quoted(word)} is not a vertex index`);
      }
      const index = parseInt(word, 10);
      if (index === 0) throw failure(line, 'a face names vertex 0, but OBJ counts from 1');
      const vertex = index > 0 ? index - 1 : positions.length / 3 + index;
      if (vertex < 0) throw failure(line, `the index ${index} reaches back past the first vertex`);
      return vertex;
    });
    faces.push({ line, corners });
  };

  for (const { line, words } of statements(decodeText(bytes, fileName))) {
    (words[0].toLowerCase() === 'v' ? readVertex : readFace)(line, words.slice(1));
  }
  if (faces.length === 0) throw new InputError(`${fileName}: the file has no faces ("f" lines).`);
  const count = positions.length / 3;
  const triangles = faces.flatMap(({ line, corners }) => {
    const missing = corners.find((vertex) => vertex >= count);
    if (missing !== undefined) {
      throw failure(line, `a face names vertex ${missing + 1}, but the file has only ${count}`);
    }
    return triangulatePolygon(positions, corners);
  });
  return { positions: Float64Array.from(positions), triangles: Uint32Array.from(triangles) };
}
