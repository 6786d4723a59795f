import { InputError } from '../errors/input-error.ts';
import type { SourceFaces } from '../mesh/imported-mesh.ts';
import { MAX_FILE_VERTICES, MAX_POLYGON_CORNERS, MAX_TRIANGLES } from '../mesh/limits.ts';
import { triangulatePolygon } from '../mesh/polygon.ts';
import type { TriangleMesh } from '../mesh/triangle-mesh.ts';
import { parseDecimal, quoted } from './text.ts';

/** Beyond this, squared areas overflow single precision long before they mean anything. */
export const MAX_COORDINATE = 1e12;

export type FileMesh = TriangleMesh &
  Pick<SourceFaces, 'uvs' | 'polygons' | 'materials'> & {
    /** The two vertices of each loose line. */
    readonly lines?: readonly (readonly [number, number])[];
    /** A message about a line that could not be read. It matters only to whoever needs the lines. */
    readonly lineFault?: string;
  };

/** Collects what a reader finds, with the checks and limits that all mesh formats share. */
export class MeshBuilder {
  /** Where the reader is, such as "line 7", for messages. */
  place = '';
  readonly positions: number[] = [];
  private readonly fileName: string;
  private readonly firstIndex: number;
  private readonly faces: { corners: number[]; uvs?: number[]; material: string }[] = [];
  private triangleCount = 0;

  /** @param firstIndex What the format calls its first vertex. */
  constructor(fileName: string, firstIndex = 0) {
    this.fileName = fileName;
    this.firstIndex = firstIndex;
  }

  get vertexCount(): number {
    return this.positions.length / 3;
  }

  failure(cause: string): InputError {
    return new InputError(`${[this.fileName, this.place, cause].filter(Boolean).join(': ')}.`);
  }

  checkCounts(vertices: number, triangles: number): void {
    if (vertices > MAX_FILE_VERTICES) {
      throw this.failure(`more than ${MAX_FILE_VERTICES} vertices. Simplify the mesh`);
    }
    if (triangles > MAX_TRIANGLES) {
      throw this.failure(`more than ${MAX_TRIANGLES} triangles. Simplify the mesh`);
    }
  }

  checkFaceSize(size: number): void {
    if (Number.isInteger(size) && size >= 3 && size <= MAX_POLYGON_CORNERS) return;
    throw this.failure(`a face needs 3 to ${MAX_POLYGON_CORNERS} vertices, not ${size}`);
  }

  number(word: string): number {
    const value = parseDecimal(word);
    if (value !== undefined) return value;
    const hint = word.includes(',') ? '. Use a decimal point, and spaces between numbers' : '';
    throw this.failure(`${quoted(word)} is not a finite number${hint}`);
  }

  addVertex(point: readonly number[]): void {
    this.checkCounts(this.vertexCount + 1, 0);
    for (const value of point) {
      if (!Number.isFinite(value)) throw this.failure(`${value} is not a finite number`);
      if (Math.abs(value) > MAX_COORDINATE) throw this.failure(`${value} is too large`);
      this.positions.push(value);
    }
  }

  addVertexFromWords(words: readonly string[]): void {
    if (words.length < 3) throw this.failure('a vertex needs three coordinates');
    this.addVertex(words.slice(0, 3).map((word) => this.number(word)));
  }

  /** Its vertices must be there already. `uvs` has u, v for each corner. */
  addFace(corners: number[], uvs?: number[], material: string = ''): void {
    this.checkFaceSize(corners.length);
    this.checkCounts(0, (this.triangleCount += corners.length - 2));
    const count = this.vertexCount;
    const missing = corners.find((at) => !(Number.isInteger(at) && at >= 0 && at < count));
    if (missing !== undefined) {
      throw this.failure(
        `a face names vertex ${missing + this.firstIndex}, but the file has only ${count}`,
      );
    }
    this.faces.push({ corners, uvs: uvs?.every(Number.isFinite) ? uvs : undefined, material });
  }

  finish(): FileMesh {
    const { faces, positions } = this;
    if (faces.length === 0) throw new InputError(`${this.fileName}: the file has no faces.`);
    const cuts = faces.map(({ corners }) => triangulatePolygon(positions, corners));
    const uvsAt = (verticesOf: (face: number) => number[]): Float32Array | undefined => {
      if (!faces.some(({ uvs }) => uvs)) return undefined;
      const values = faces.flatMap(({ corners, uvs }, face) => {
        const cornerOf = new Map(corners.map((vertex, corner) => [vertex, corner]));
        return verticesOf(face).flatMap((vertex) => {
          const at = 2 * (cornerOf.get(vertex) ?? 0);
          return uvs?.slice(at, at + 2) ?? [0, 0];
        });
      });
      return Float32Array.from(values);
    };
    const names = [...new Set(faces.map(({ material }) => material))];
    const indexOf = new Map(names.map((name, at) => [name, at]));
    const ofFace = (): Uint32Array =>
      Uint32Array.from(
        faces.flatMap(({ material }, face) =>
          Array<number>(cuts[face].length / 3).fill(indexOf.get(material) ?? 0),
        ),
      );
    const mesh = {
      positions: Float64Array.from(positions),
      triangles: Uint32Array.from(cuts.flat()),
      uvs: uvsAt((face) => cuts[face]),
      // They matter only to the images, which need UVs.
      ...(faces.some(({ material, uvs }) => material && uvs) && {
        materials: { names, ofFace: ofFace() },
      }),
    };
    if (this.triangleCount === faces.length) return mesh;
    const polygons = {
      sizes: Uint32Array.from(faces, ({ corners }) => corners.length),
      corners: Uint32Array.from(faces.flatMap(({ corners }) => corners)),
      uvs: uvsAt((face) => faces[face].corners),
    };
    return { ...mesh, polygons };
  }
}
