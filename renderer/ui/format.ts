/** A number to so many significant digits, with no trailing zeros. */
export function formatNumber(value: number, digits = 3): string {
  if (Math.abs(value) >= 10 ** digits) return String(Math.round(value));
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

/** Null or undefined where it could not be measured. */
export function formatScore(score: number | null | undefined): string {
  if (typeof score !== 'number') return 'n/a';
  // Trailing zeros stay, so that the figures of a column can be compared.
  return score >= 1e-4 && score < 100 ? score.toPrecision(3) : formatNumber(score);
}

export function formatCount(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? noun : plural}`;
}

export function formatDuration(seconds: number): string {
  if (seconds < 59.5) return `${Math.max(1, Math.round(seconds))} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** The sides of a box, given in metres. */
export function formatSize(sides: readonly number[]): string {
  const [factor, unit] = Math.max(...sides) < 1 ? [100, 'cm'] : [1, 'm'];
  const figures = sides.map((side) => formatNumber(Number((side * factor).toFixed(3))));
  return `${figures.join(' × ')} ${unit}`;
}
