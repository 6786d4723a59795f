import { Random } from '../../core/linalg/random.ts';
import type { Material } from '../../core/materials/material.ts';
import { createSheet } from '../../core/mesh/sheet.ts';
import type { TriangleMesh } from '../../core/mesh/triangle-mesh.ts';
import type { Cloth } from '../../core/scene/cloth.ts';

export const SPRINGS: Material = {
  model: 'mass-spring',
  density: 0.2,
  stretch: 500,
  bend: 0.2,
  poisson: 0,
  damping: 1,
};
export const COTTON: Material = {
  model: 'fem',
  density: 0.15,
  stretch: 261,
  bend: 2.3e-6,
  poisson: 0.243,
  damping: 1,
};

/** A one-metre sheet held at two corners, unless told otherwise. */
export function sheetCloth(resolution: number, changes: Partial<Cloth> = {}): Cloth {
  return {
    mesh: createSheet({ resolution, size: 1 }),
    material: SPRINGS,
    grasps: [
      { name: 'left', vertices: [0] },
      { name: 'right', vertices: [resolution - 1] },
    ],
    obstacles: [],
    frameRate: 60,
    tolerance: 0.01,
    ...changes,
  };
}

/** A strip one cell wide. Vertices 2i and 2i + 1 are at `place(i, 0)` and `place(i, 1)`. */
export function strip(
  cells: number,
  place: (along: number, across: number) => number[],
): TriangleMesh {
  const rungs = Array.from({ length: cells + 1 }, (_, i) => i);
  return {
    positions: Float64Array.from(rungs.flatMap((i) => [...place(i, 0), ...place(i, 1)])),
    triangles: Uint32Array.from(
      rungs.slice(0, -1).flatMap((i) => [0, 2, 3, 0, 3, 1].map((v) => 2 * i + v)),
    ),
  };
}

export function noise(seed: number, length: number, size = 1) {
  const random = new Random(seed);
  return Float32Array.from({ length }, () => size * random.normal());
}

export function jittered(positions: Float64Array, seed: number, size: number) {
  const offsets = noise(seed, positions.length, size);
  return positions.map((value, at) => value + offsets[at]);
}

export function mapPoints(
  positions: Float64Array,
  move: (x: number, y: number, z: number) => number[],
) {
  const moved = new Float64Array(positions.length);
  for (let at = 0; at < moved.length; at += 3)
    moved.set(move(positions[at], positions[at + 1], positions[at + 2]), at);
  return moved;
}

export function largestDifference(a: ArrayLike<number>, b: ArrayLike<number>) {
  if (a.length !== b.length) throw new Error(`Lengths differ: ${a.length} and ${b.length}.`);
  return Array.from(a).reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0);
}

export function dotProduct(a: ArrayLike<number>, b: ArrayLike<number>) {
  return Array.from(a).reduce((sum, value, at) => sum + value * b[at], 0);
}
