// A small least-squares solver for sewing. It shares nothing with the simulator, and uses no kernel,
// so that a sewn mesh is the same on every machine and after any change to the physics.

export interface Springs {
  /** [spring, 2] */
  readonly ends: ArrayLike<number>;
  readonly weights: ArrayLike<number>;
  /** Either [spring]: the distances between the ends, or [spring, 3]: the vectors from the first to the second. */
  readonly targets: ArrayLike<number>;
  /** Only the first end of each is moved. */
  readonly isOneSided?: boolean;
}

function addPulls(
  { ends, weights, targets, isOneSided }: Springs,
  at: Float64Array,
  pulls: Float64Array,
): void {
  const hasVectors = targets.length > weights.length;
  for (let spring = 0; spring < weights.length; spring++) {
    const a = 3 * ends[2 * spring];
    const b = 3 * ends[2 * spring + 1];
    let x = at[b] - at[a];
    let y = at[b + 1] - at[a + 1];
    let z = at[b + 2] - at[a + 2];
    let gain = weights[spring];
    if (hasVectors) {
      x -= targets[3 * spring];
      y -= targets[3 * spring + 1];
      z -= targets[3 * spring + 2];
    } else gain *= 1 - targets[spring] / (Math.sqrt(x * x + y * y + z * z) || Infinity);
    pulls[a] += gain * x;
    pulls[a + 1] += gain * y;
    pulls[a + 2] += gain * z;
    if (isOneSided) continue;
    pulls[b] -= gain * x;
    pulls[b + 1] -= gain * y;
    pulls[b + 2] -= gain * z;
  }
}

/**
 * Moves `positions` towards the springs' targets, by Jacobi steps with Nesterov's momentum and the
 * adaptive restart of O'Donoghue and Candès (2015).
 */
export function relax(
  positions: Float64Array,
  sets: readonly Springs[],
  steps: number,
  addLoad?: (at: Float64Array, pulls: Float64Array) => void,
): void {
  const stiffness = new Float64Array(positions.length / 3);
  for (const { ends, weights, isOneSided } of sets) {
    for (let end = 0; end < ends.length; end += isOneSided ? 2 : 1)
      stiffness[ends[end]] += 2 * weights[end >> 1];
  }
  const ahead = positions.slice();
  const pulls = new Float64Array(positions.length);
  for (let step = 0, run = 0; step < steps; step++, run++) {
    pulls.fill(0);
    for (const springs of sets) addPulls(springs, ahead, pulls);
    addLoad?.(ahead, pulls);
    let work = 0;
    for (let at = 0; at < positions.length; at++) {
      const move = ahead[at] + pulls[at] / stiffness[(at / 3) | 0] - positions[at];
      work += pulls[at] * move;
      positions[at] += move;
      ahead[at] = positions[at] + (run / (run + 3)) * move;
    }
    if (work < 0) run = 0;
  }
}
