import type { SavedArrays } from './saved-arrays.ts';

/** One badly stretched frame can give a gradient hundreds of times the usual size. */
const CLIP_OVER_USUAL = 2;
const USUAL_DECAY = 0.95;

/** Clips each gradient to a multiple of recent ones. */
export class GradientClip {
  private readonly usual: Float64Array;

  constructor(state: SavedArrays, prefix: string) {
    this.usual = state.array(`${prefix}.usualLength`, () => new Float64Array(1));
  }

  get usualLength(): number {
    return this.usual[0];
  }

  /** What to multiply a gradient of this length by. It then counts as a recent one. */
  scaleFor(length: number): number {
    const usual = this.usual[0] || length;
    const clipped = Math.min(length, CLIP_OVER_USUAL * usual);
    this.usual[0] = USUAL_DECAY * usual + (1 - USUAL_DECAY) * clipped;
    return length > 0 ? clipped / length : 1;
  }
}
