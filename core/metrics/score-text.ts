/** Three significant digits. A stored score that was not finite comes back as null. */
export function scoreText(score: number | null | undefined): string {
  if (typeof score !== 'number' || !Number.isFinite(score)) return 'n/a';
  if (score === 0) return '0';
  const rounded = Math.abs(Number(score.toPrecision(3)));
  if (rounded < 1e-4 || rounded >= 1e5) return score.toExponential(2).replace('e+', 'e');
  // Trailing zeros stay, so that the figures of a column can be compared.
  return rounded < 1000 ? score.toPrecision(3) : score.toFixed(0);
}
