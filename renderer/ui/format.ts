/** A number to so many significant digits, with no trailing zeros. */
export function formatNumber(value: number, digits = 3): string {
  if (Math.abs(value) >= 1e9) return value.toExponential(digits - 1);
  if (Math.abs(value) >= 10 ** digits) return String(Math.round(value));
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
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
