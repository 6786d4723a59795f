import type { TriangleMesh } from './triangle-mesh.ts';

export interface BallOptions {
  /** Divisions along an edge of the cube. The ball has 6 · resolution² + 2 vertices. */
  readonly resolution: number;
  readonly radius: number;
}

/**
 * A cube made round, centred on the origin and facing out. Its top face comes first, numbered as a
 * sheet, so at an even resolution n the very top is vertex n · (n + 2) / 2.
 */
export function createBall({ resolution, radius }: BallOptions): TriangleMesh {
  const positions: number[] = [];
  const triangles: number[] = [];
  const vertexAt = new Map<string, number>();
  const latticeVertex = (point: number[]): number => {
    const known = vertexAt.get(String(point));
    if (known !== undefined) return known;
    // Equal angles, not equal steps, keep the squares near the cube's corners from shrinking.
    const direction = point.map((step) => Math.tan((Math.PI / 2) * (step / resolution - 0.5)));
    positions.push(...direction.map((part) => (radius * part) / Math.hypot(...direction)));
    vertexAt.set(String(point), vertexAt.size);
    return vertexAt.size - 1;
  };

  const side = resolution + 1;
  for (const normal of [2, 0, 1]) {
    for (const level of [resolution, 0]) {
      const [first, second] = level > 0 ? [1, 2] : [2, 1];
      const grid = Array.from({ length: side ** 2 }, (_, at) => {
        const point = [level, level, level];
        point[(normal + first) % 3] = at % side;
        point[(normal + second) % 3] = Math.floor(at / side);
        return latticeVertex(point);
      });
      for (let j = 0; j < resolution; j++) {
        for (let i = 0; i < resolution; i++) {
          const [a, b, c, d] = [0, 1, side + 1, side].map((step) => grid[j * side + i + step]);
          // Cuts point to the face's corners: the shorter diagonal of each bent square.
          if (2 * i < resolution === 2 * j < resolution) triangles.push(a, b, c, a, c, d);
          else triangles.push(a, b, d, b, c, d);
        }
      }
    }
  }
  return { positions: Float64Array.from(positions), triangles: Uint32Array.from(triangles) };
}
