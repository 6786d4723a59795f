import type { JoinAdvice } from '../imported-mesh.ts';

/** Metres. Below this, a number is awkward to read and to type. */
const LEAST_WELD = 1e-6;

/** The `weld` for a gap in metres: the next round number above it. */
export function weldFor(gap: number): number {
  const least = Math.max(1.01 * gap, LEAST_WELD);
  const unit = 10 ** Math.floor(Math.log10(least));
  return Number((Math.ceil(least / unit) * unit).toPrecision(1));
}

/** What was found. `scale` is the metres in one of the file's units. */
export function describeFinding(advice: JoinAdvice, scale: number): string {
  const { count, vertex } = advice;
  switch (advice.kind) {
    case 'back-faces':
      return `${count} ${count === 1 ? 'face is a copy' : 'faces are copies'} of others, as for the back of a double-sided mesh. The copy has vertex ${vertex}, and would move as a second cloth.`;
    case 'unused-stitches':
      return `${count} "l" ${count === 1 ? 'line looks like a stitch' : 'lines look like stitches'}, as at vertex ${vertex}, but nothing is sewn.`;
    case 'near-seams':
      return `${count} pairs of vertices on open edges are within ${Number((1000 * scale * advice.gap).toPrecision(2))} mm of each other, as at vertex ${vertex}, but are not joined.`;
    case 'tangled-seams':
      return `Sewing left the cloth passing through itself at ${count} places. In the file, stand the panels around the body, as they are worn.`;
    case 'twisted-seams':
      return `Sewing left the panels folded sharply along ${count} ${count === 1 ? 'edge' : 'edges'}, so the garment may be twisted. Look at its shape. In the file, stand the panels around the body, as they are worn.`;
    case 'strained-seams':
      return `Sewing changed the edges' lengths by ${Math.round(100 * advice.strain)}% in the mean, so the panels do not fit. Check the stitches, as at vertex ${vertex}.`;
  }
}

/** What was found, and the key of a scene's mesh that mends it. */
export function describeAdvice(advice: JoinAdvice, scale: number): string {
  const finding = describeFinding(advice, scale);
  switch (advice.kind) {
    case 'back-faces':
      return `${finding} "dropBackFaces": true removes it.`;
    case 'unused-stitches':
      return `${finding} "sew": true sews along such lines, and false ignores them.`;
    case 'near-seams':
      return `${finding} "weld": ${weldFor(scale * advice.gap)} joins them, and 0 leaves them apart.`;
    case 'strained-seams':
    case 'tangled-seams':
    case 'twisted-seams':
      return finding;
  }
}
