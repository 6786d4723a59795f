import type { Random } from '../../linalg/random.ts';
import type { Span } from './split.ts';

export interface FrameRef {
  readonly sequence: number;
  readonly frame: number;
}

/** The frames of some spans, to draw batches from. */
export class FrameSet {
  readonly spans: readonly Span[];
  /** The most frames that can be predicted in a row within one span. */
  readonly longestRun: number;
  private readonly startsByRun = new Map<number, FrameRef[]>();

  constructor(spans: readonly Span[]) {
    this.spans = spans;
    this.longestRun = spans.reduce((most, span) => Math.max(most, span.end - firstTarget(span)), 0);
  }

  /** The frames that have two before them and start a run of `run`, all within one span. */
  starts(run: number = 1): FrameRef[] {
    let starts = this.startsByRun.get(run);
    if (starts === undefined) {
      starts = this.spans.flatMap((span) => {
        const first = firstTarget(span);
        const length = Math.max(0, span.end - first - run + 1);
        return Array.from({ length }, (_, at) => ({ sequence: span.sequence, frame: first + at }));
      });
      this.startsByRun.set(run, starts);
    }
    return starts;
  }

  sample(random: Random, count: number, run: number = 1): FrameRef[] {
    const starts = this.starts(run);
    return Array.from({ length: count }, () => starts[random.integer(starts.length)]);
  }

  /** At most `count` frames, evenly spaced. */
  spread(count: number): FrameRef[] {
    const starts = this.starts();
    const length = Math.min(count, starts.length);
    return Array.from({ length }, (_, at) => starts[Math.floor((at * starts.length) / length)]);
  }
}

/** The first frame of a span that has two frames of history. */
export function firstTarget({ start, fromRest }: Span): number {
  return start + (fromRest ? 1 : 2);
}
