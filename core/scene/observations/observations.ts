import type { Vector3 } from '../../linalg/vector3.ts';

/** What was seen of the real cloth during one sequence, in metres with Z up. */
export interface Observations {
  /** Seconds after frame 0 that each row shows, with the delay taken off. They increase, and may lie outside the sequence. */
  readonly times: Float64Array;
  /** The vertex of the loaded mesh that each marker is on. */
  readonly vertices: readonly number[];
  /** [row, marker, 3]. All three are NaN where the marker was not seen. */
  readonly points: Float64Array;
  /** The standard deviation along each axis. */
  readonly noise: Vector3;
}
