export interface Row {
  readonly work: string;
  readonly measured: string;
  readonly baseline?: string;
  readonly result: string;
  readonly target?: string;
  readonly met?: boolean;
}

export const figure = (value: number) =>
  Number(value.toPrecision(3)).toLocaleString('en', { maximumSignificantDigits: 3 });
export const milliseconds = (value: number) => `${figure(value)} ms`;

/** A ratio that should be at most `most`, or at least `least`. */
export function ratio(value: number, { most, least }: { most?: number; least?: number } = {}) {
  const result = `${figure(value)}×`;
  if (most !== undefined) return { result, target: `≤ ${figure(most)}×`, met: value <= most };
  return least === undefined
    ? { result }
    : { result, target: `≥ ${figure(least)}×`, met: value >= least };
}

export function print({ work, measured, baseline = '', result, target = '', met }: Row) {
  console.log(
    `| ${[work, measured, baseline, result, target + (met === false ? ', missed' : '')].join(' | ')} |`,
  );
}

export function median(values: number[]) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The median time of `work`, in ms, after as many calls again to warm up. */
export function timed(repeats: number, work: () => void) {
  const times = Array.from({ length: 2 * repeats }, () => {
    const started = performance.now();
    work();
    return performance.now() - started;
  });
  return median(times.slice(repeats));
}
