import type { Vector3 } from '../linalg/vector3.ts';

/** From a file's units and axes to metres with Z up. Y up takes a quarter turn about X. */
export function toWorld(
  [x, y, z]: Vector3,
  { scale, up }: { scale: number; up: 'y' | 'z' },
): Vector3 {
  return up === 'z' ? [scale * x, scale * y, scale * z] : [scale * x, 0 - scale * z, scale * y];
}
