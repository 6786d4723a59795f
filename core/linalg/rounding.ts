/** Few enough digits to read in the window. Adding 0 turns −0 into 0. */
export function toFourDecimals(value: number): number {
  return Math.round(1e4 * value) / 1e4 + 0;
}
