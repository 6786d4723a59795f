// An observation as equations in the modes: three for a marker, and one for a point of a cloud.
import type { LinearShape } from './linear-model.ts';
import type { NearestSurface } from './nearest-surface.ts';
import type { Observation } from './observation.ts';

/** For each row: slopes · (the change in the modes) should equal `miss`. */
export interface Measurements {
  readonly rowsPerPoint: number;
  /** [row, mode] */
  readonly slopes: Float32Array;
  /** [row, 3]: the direction along which it measures. */
  readonly directions: Float32Array;
  /** [row] each, in metres and their square. */
  readonly misses: Float64Array;
  readonly variances: Float64Array;
  /** [point]: how far each is from the shape, in metres. */
  readonly distances: Float64Array;
  /** [point]: for a cloud, a vertex near each. */
  readonly matches: Int32Array;
}

/** A cloud's points are matched to their nearest on the surface, as in ICP (Chen and Medioni 1992). */
export function measure(
  { points, vertices, noise }: Observation,
  { shape, slopes: byMode }: LinearShape,
  surface: () => NearestSurface,
  earlier?: Int32Array,
): Measurements {
  const modes = byMode.length / shape.length;
  const count = points.length / 3;
  const rowsPerPoint = vertices ? 3 : 1;
  const slopes = new Float32Array(count * rowsPerPoint * modes);
  const [misses, variances] = [0, 1].map(() => new Float64Array(count * rowsPerPoint));
  const distances = new Float64Array(count);
  const directions = new Float32Array(3 * misses.length);
  const matches = new Int32Array(count);
  const offset = new Float64Array(3);
  for (let point = 0, at = 0; point < count; point++, at += 3) {
    if (vertices) {
      const from = 3 * vertices[point];
      slopes.set(byMode.subarray(from * modes, (from + 3) * modes), at * modes);
      for (let axis = 0; axis < 3; axis++) {
        misses[at + axis] = points[at + axis] - shape[from + axis];
        directions[3 * (at + axis) + axis] = 1;
        variances[at + axis] = noise[axis] ** 2;
      }
      distances[point] = Math.hypot(misses[at], misses[at + 1], misses[at + 2]);
      continue;
    }
    const { corners, weights } = surface().find(
      shape,
      points[at],
      points[at + 1],
      points[at + 2],
      earlier?.[point],
    );
    matches[point] = corners[0];
    for (let axis = 0; axis < 3; axis++) {
      offset[axis] = points[at + axis];
      for (let corner = 0; corner < 3; corner++)
        offset[axis] -= weights[corner] * shape[3 * corners[corner] + axis];
    }
    const distance = Math.sqrt(offset[0] ** 2 + offset[1] ** 2 + offset[2] ** 2);
    distances[point] = misses[point] = distance;
    for (let axis = 0; axis < 3 && distance > 0; axis++) {
      const direction = offset[axis] / distance;
      directions[at + axis] = direction;
      variances[point] += (direction * noise[axis]) ** 2;
      const a = (3 * corners[0] + axis) * modes;
      const b = (3 * corners[1] + axis) * modes;
      const c = (3 * corners[2] + axis) * modes;
      const ofA = direction * weights[0];
      const ofB = direction * weights[1];
      const ofC = direction * weights[2];
      for (let mode = 0, to = point * modes; mode < modes; mode++, to++)
        slopes[to] += ofA * byMode[a + mode] + ofB * byMode[b + mode] + ofC * byMode[c + mode];
    }
  }
  return { rowsPerPoint, slopes, directions, misses, variances, distances, matches };
}
