export type Frames = Float32Array | Float64Array;

export function sumOfSquaredErrors(learned: Frames, reference: Frames): number {
  let sum = 0;
  for (let at = 0; at < learned.length; at++) sum += (learned[at] - reference[at]) ** 2;
  return sum;
}

/** M_rms: the root of the mean squared error per coordinate, in mm. */
export function rmsMillimetres(squaredErrors: number, coordinates: number): number {
  return 1000 * Math.sqrt(squaredErrors / coordinates);
}
