// A T-shirt of two panels, which share their vertices along the shoulders, the sleeves and the sides.
import { length, subtract, type Vector3 } from '../linalg/vector3.ts';
import type { TriangleMesh } from './triangle-mesh.ts';

export interface TshirtOptions {
  /** Cells across the body. */
  readonly resolution: number;
  /** The width of the body. */
  readonly size: number;
}

/** The pattern, in widths of the body. */
const LENGTH = 1.36;
const DEPTH = 0.1;
const NECK_WIDTH = 0.42;
const NECK_SCOOP = { front: 0.14, back: 0.04 };
const ARMHOLE = 0.42;
const SLEEVE = { top: 0.4, underarm: 0.28 };
/** Falls for each unit outwards. */
const SLOPE = { shoulder: 0.25, sleeve: 0.45 };

/** A cell's corner: its column from the left, where a sleeve's lie outside the body's, and its row from the top. */
type Node = readonly [column: number, row: number];

class Pattern {
  readonly columns: number;
  readonly rows: number;
  readonly sleeveColumns: number;
  readonly sleeveRows: number;
  private readonly shoulderColumns: number;

  constructor(columns: number) {
    this.columns = columns;
    this.rows = Math.round(columns * (LENGTH - NECK_SCOOP.back));
    this.sleeveColumns = Math.round((columns * (SLEEVE.top + SLEEVE.underarm)) / 2);
    this.sleeveRows = Math.round(columns * ARMHOLE);
    this.shoulderColumns = Math.round((columns * (1 - NECK_WIDTH)) / 2);
  }

  /** The top left corner of each. */
  cells(): Node[] {
    return Array.from({ length: this.rows }, (_, row) => {
      const reach = row < this.sleeveRows ? this.sleeveColumns : 0;
      return Array.from({ length: this.columns + 2 * reach }, (_, at): Node => [at - reach, row]);
    }).flat();
  }

  /** Columns in from the nearer side of the body. Negative in a sleeve. */
  private inwards(column: number): number {
    return Math.min(column, this.columns - column);
  }

  isOnSeam([column, row]: Node): boolean {
    const inwards = this.inwards(column);
    return row === 0 ? inwards <= this.shoulderColumns : inwards <= 0 && row >= this.sleeveRows;
  }

  /** Where a node of the flat panel is, in the plane y = 0. */
  place([column, row]: Node, scoop: number): Vector3 {
    const inwards = this.inwards(column);
    if (inwards < 0) {
      const [x, , z] = this.place([column < 0 ? 0 : this.columns, row], scoop);
      const long = SLEEVE.top + ((SLEEVE.underarm - SLEEVE.top) * row) / this.sleeveRows;
      const out = (-inwards * long) / this.sleeveColumns / Math.hypot(1, SLOPE.sleeve);
      return [x + Math.sign(x) * out, 0, z - SLOPE.sleeve * out];
    }
    const x = column / this.columns - 0.5;
    const neck = 0.5 - this.shoulderColumns / this.columns;
    const top =
      inwards > this.shoulderColumns
        ? LENGTH - scoop * (1 - (x / neck) ** 2)
        : LENGTH - SLOPE.shoulder * (Math.abs(x) - neck);
    // The rows level out from the curved top to the straight hem.
    const down = row / this.rows;
    return [x, 0, (1 - down) * (LENGTH + (top - LENGTH) * (1 - down))];
  }
}

/** Upright, with its hem on z = 0, centred on the Z axis, and with its front towards −Y. */
export function createTshirt({ resolution, size }: TshirtOptions): TriangleMesh {
  const pattern = new Pattern(resolution);
  const cornersOf = ([column, row]: Node): Node[] => [
    [column, row],
    [column, row + 1],
    [column + 1, row + 1],
    [column + 1, row],
  ];
  const cells = pattern.cells().map(cornersOf);
  const seam = cells
    .flat()
    .flatMap((node) => (pattern.isOnSeam(node) ? [pattern.place(node, 0)] : []));
  const points: Vector3[] = [];
  const vertices = new Map<string, number>();
  const triangles: number[] = [];

  for (const panel of ['front', 'back'] as const) {
    const vertexAt = (node: Node): number => {
      const isOnSeam = pattern.isOnSeam(node);
      const key = `${node} ${isOnSeam || panel}`;
      if (!vertices.has(key)) {
        const flat = pattern.place(node, NECK_SCOOP[panel]);
        const toSeam = Math.min(DEPTH, ...seam.map((point) => length(subtract(point, flat))));
        // Half an ellipse rounds each seam.
        const lift = (DEPTH / 2) * Math.sqrt(1 - (1 - toSeam / DEPTH) ** 2);
        vertices.set(key, points.length);
        points.push([flat[0], panel === 'front' ? 0 - lift : lift, flat[2]]);
      }
      return vertices.get(key) as number;
    };
    for (const corners of cells) {
      const [a, b, c, d] = corners.map(vertexAt);
      const [ac, bd] = [subtract(points[a], points[c]), subtract(points[b], points[d])].map(length);
      const halves = ac < bd ? [a, b, c, a, c, d] : [a, b, d, b, c, d];
      triangles.push(...(panel === 'front' ? halves : halves.toReversed()));
    }
  }
  return {
    positions: Float64Array.from(points.flat(), (part) => size * part),
    triangles: Uint32Array.from(triangles),
  };
}
