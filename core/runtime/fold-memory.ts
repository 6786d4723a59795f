import type { Correction } from './fold-restorer.ts';

/** Each rollout's correction, from which its next frame starts, so that a fold keeps its side. */
export class FoldMemory {
  private readonly rows: Correction[];
  private hasDecoded: boolean = false;

  constructor(rows: number, positionSize: number) {
    this.rows = Array.from({ length: rows }, () => ({
      before: new Float32Array(positionSize),
      after: new Float32Array(positionSize),
    }));
  }

  /** For decoding the latest frame, which gives the same shape however often it is done. */
  forDecoding(row: number): Correction {
    this.hasDecoded = true;
    return this.rows[row];
  }

  /** The same, for a decoding that is to leave no trace. */
  forPeeking(row: number): Correction {
    const { before } = this.rows[row];
    return { before, after: new Float32Array(before.length) };
  }

  advance(): void {
    if (this.hasDecoded) for (const { before, after } of this.rows) before.set(after);
    this.hasDecoded = false;
  }

  /** Gives every rollout the memory of one of `source`, or none. */
  fill(source?: FoldMemory, row: number = 0): void {
    const from = source?.rows[row];
    for (const to of this.rows) {
      for (const key of ['before', 'after'] as const) {
        if (from) to[key].set(from[key]);
        else to[key].fill(0);
      }
    }
    this.hasDecoded = source?.hasDecoded ?? false;
  }
}
