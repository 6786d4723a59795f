import { type Box, boxDiagonal } from '../../core/linalg/box.ts';

/** The grid is only a guide to the eye, so it lies clear below all that is shown. */
export function groundHeight(subject: Box): number {
  return subject.min[2] - 0.08 * boxDiagonal(subject);
}

/** Metres between grid lines: a power of ten. */
export function gridSpacing(subject: Box): number {
  return 10 ** Math.round(Math.log10(boxDiagonal(subject) / 16));
}
