/** The two of some increasing times that lie around `time`, and how far it is between them. */
export function intervalAround(
  times: ArrayLike<number>,
  time: number,
): { before: number; after: number; share: number } {
  let [before, after] = [0, times.length - 1];
  if (time >= times[after]) return { before: after, after, share: 0 };
  while (after - before > 1) {
    const middle = (before + after) >> 1;
    if (times[middle] <= time) before = middle;
    else after = middle;
  }
  return { before, after, share: (time - times[before]) / (times[after] - times[before]) };
}
