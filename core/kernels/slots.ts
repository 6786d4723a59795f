const ALIGNMENT = 64;
// Kernels may read, but never write, this far past the end of an array.
const OVERREAD = 16;
const LARGE = 1 << 18;

interface Gap {
  start: number;
  end: number;
}

/** Small sizes rise in steps of at most an eighth, so that a freed slot soon finds a new use. */
export function slotSize(bytes: number): number {
  const step = bytes < LARGE ? Math.max(ALIGNMENT, 2 ** (28 - Math.clz32(bytes))) : ALIGNMENT;
  return Math.ceil((bytes + OVERREAD) / step) * step;
}

/**
 * Which bytes of a memory are free. Small slots are many, and wait for another of their own size.
 * Large ones merge with their neighbours, so that what one phase of a job frees serves the next.
 */
export class Slots {
  private readonly smallBySize = new Map<number, number[]>();
  /** In order, and never touching. The last is all that lies above the slots in use. */
  private readonly gaps: Gap[];

  constructor(start: number) {
    this.gaps = [{ start, end: Infinity }];
  }

  /** The offset of a free slot of this `slotSize`. */
  take(size: number): number {
    const reused = this.smallBySize.get(size)?.pop();
    if (reused !== undefined) return reused;
    const room = ({ start, end }: Gap): number => end - start;
    const tightest = this.gaps.reduceRight((best, gap) =>
      room(gap) >= size && room(gap) <= room(best) ? gap : best,
    );
    const { start } = tightest;
    tightest.start += size;
    if (room(tightest) === 0) this.gaps.splice(this.gaps.indexOf(tightest), 1);
    return start;
  }

  release(start: number, size: number): void {
    if (size < LARGE) {
      const offsets = this.smallBySize.get(size);
      if (offsets) offsets.push(start);
      else this.smallBySize.set(size, [start]);
      return;
    }
    const { gaps } = this;
    const after = gaps.findIndex((gap) => gap.start > start);
    const joinsBefore = gaps[after - 1]?.end === start;
    const joinsAfter = gaps[after].start === start + size;
    gaps.splice(after - Number(joinsBefore), Number(joinsBefore) + Number(joinsAfter), {
      start: joinsBefore ? gaps[after - 1].start : start,
      end: joinsAfter ? gaps[after].end : start + size,
    });
  }
}
