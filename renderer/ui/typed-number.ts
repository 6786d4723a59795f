export interface NumberLimits {
  readonly min?: number;
  readonly max?: number;
  /** An exclusive lower limit. */
  readonly above?: number;
  readonly integer?: boolean;
}

/** What the user typed as a number, or what they must change. A decimal comma is accepted. */
export function readTypedNumber(
  text: string,
  { min, max, above, integer }: NumberLimits,
): { value: number } | { problem: string } {
  const value = text.trim() === '' ? NaN : Number(text.replace(',', '.').replace('−', '-'));
  if (!Number.isFinite(value)) return { problem: 'Enter a number.' };
  if (integer && !Number.isInteger(value)) return { problem: 'Enter a whole number.' };
  if (above !== undefined && value <= above) return { problem: `Enter more than ${above}.` };
  if (min !== undefined && value < min) return { problem: `Enter ${min} or more.` };
  if (max !== undefined && value > max) return { problem: `Enter ${max} or less.` };
  return { value };
}
