/** Metres. A cloth whose longest side is outside this range was most likely saved in another unit. */
export const LIKELY_SIZE = { least: 0.15, most: 5 };

/** Of metres, centimetres and millimetres, the first unit in which the cloth is not too large. */
export function likelyScale(longestSide: number): number | undefined {
  return [1, 0.01, 0.001].find((scale) => longestSide * scale <= LIKELY_SIZE.most);
}
