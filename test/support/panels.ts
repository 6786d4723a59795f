// Flat panels with stitches, written as OBJ files.
import { cross, length, positionOf, subtract } from '../../core/linalg/vector3.ts';
import type { TriangleMesh } from '../../core/mesh/triangle-mesh.ts';
import { createTshirt } from '../../core/mesh/tshirt.ts';

type Place = (point: number[]) => number[];

export class Pattern {
  readonly points: number[][] = [];
  readonly faces: number[][] = [];
  readonly lines: number[][] = [];

  /** A grid of squares with sides of `cell`. Returns its vertex in a column and a row. */
  panel(
    columns: number,
    rows: number,
    cell: number,
    place: Place = (point) => point,
    isReversed = false,
  ) {
    const first = this.points.length;
    const at = (column: number, row: number) => first + row * (columns + 1) + column;
    for (let row = 0; row <= rows; row++) {
      for (let column = 0; column <= columns; column++) {
        this.points.push(place([cell * column, cell * row, 0]));
        if (row === rows || column === columns) continue;
        const quad = [
          at(column, row),
          at(column + 1, row),
          at(column + 1, row + 1),
          at(column, row + 1),
        ];
        this.faces.push(isReversed ? [quad[0], quad[3], quad[2], quad[1]] : quad);
      }
    }
    return at;
  }

  stitch(count: number, ends: (step: number) => number[]) {
    for (let step = 0; step < count; step++) this.lines.push(ends(step));
  }

  obj() {
    const indices = (keyword: string) => (list: number[]) =>
      `${keyword} ${list.map((vertex) => vertex + 1).join(' ')}`;
    const points = this.points.map((point) => `v ${point.join(' ')}`);
    return Buffer.from(
      [...points, ...this.faces.map(indices('f')), ...this.lines.map(indices('l'))].join('\n'),
    );
  }
}

/** Our T-shirt, pressed flat and cut into the parts that `partOf` names for each triangle's centre. */
export function cutTshirt(
  resolution: number,
  partOf: (centre: number[]) => string,
  place: (part: string) => Place,
) {
  const { positions, triangles } = createTshirt({ resolution, size: 0.5 });
  const pattern = new Pattern();
  const copies = new Map<number, Map<string, number>>();
  for (let face = 0; 3 * face < triangles.length; face++) {
    const corners = positionOf(triangles, face);
    const part = partOf(
      [0, 1, 2].map((axis) => corners.reduce((sum, at) => sum + positions[3 * at + axis] / 3, 0)),
    );
    const copyOf = (vertex: number) => {
      const own = copies.get(vertex) ?? new Map<string, number>();
      copies.set(vertex, own);
      if (!own.has(part)) {
        for (const other of own.values()) pattern.lines.push([other, pattern.points.length]);
        own.set(part, pattern.points.length);
        pattern.points.push(place(part)([positions[3 * vertex], 0, positions[3 * vertex + 2]]));
      }
      return own.get(part) as number;
    };
    pattern.faces.push(corners.map(copyOf));
  }
  return pattern;
}

/** In degrees. */
export function cornerAngles({ positions, triangles }: TriangleMesh) {
  return Array.from(triangles, (_, corner) => {
    const [a, b, c] = [0, 1, 2].map((step) =>
      positionOf(positions, triangles[corner - (corner % 3) + ((corner + step) % 3)]),
    );
    const [toB, toC] = [subtract(b, a), subtract(c, a)];
    const cosine = toB.reduce((sum, part, axis) => sum + part * toC[axis], 0);
    return (180 / Math.PI) * Math.atan2(length(cross(toB, toC)), cosine);
  });
}
