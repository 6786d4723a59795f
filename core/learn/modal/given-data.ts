// The user's own training sequences. They are read one at a time, and never kept whole.
import type { Rig } from '../../runtime/model.ts';
import { frameRows } from '../data/prepared-sequence.ts';
import { type Span, type Split, splitFrames } from '../data/split.ts';
import { knowsMaterial } from '../training/cloth-of-model.ts';
import { MeanShape } from '../training/mean-shape.ts';
import type { ReferenceSequence, TrainingRun } from '../training/run.ts';
import { EdgeLengths } from './edge-lengths.ts';
import type { Source } from './extra/extra-simulator.ts';
import { extremesOf } from './extra/extra-sequence.ts';
import { type Footage, type ModalSequence, shapesOf, spanOf, toModal } from './modal-sequence.ts';
import type { ShapeBasis } from './shape-basis.ts';

/** What is learned from one pass over the training frames, before there are any modes. */
export interface Survey {
  readonly sources: Source[];
  readonly meanShape: Float32Array;
  readonly edgeLengths: EdgeLengths;
  /** Shapes in the rig's frame, evenly spread. */
  readonly samples: Float32Array[];
}

/** About every `stride`th frame of these stretches, in the frame of the rig. */
export function sampleShapes(
  rig: Rig,
  footage: Footage,
  spans: readonly Pick<Span, 'start' | 'end'>[],
  stride: number,
): Float32Array[] {
  const shapes = shapesOf(rig, footage);
  return spans.flatMap(({ start, end }) => {
    const count = Math.ceil((end - start) / stride);
    return Array.from({ length: count }, (_, at) => {
      const frame = start + Math.floor(((at + 0.5) * (end - start)) / count);
      return shapes(frame, frame + 1);
    });
  });
}

/** Frame 0, where that is not the model's own start. */
export function ownStartOf(
  { track, hasOwnStart, startsAtRest }: ReferenceSequence,
  frames: Float32Array | Float64Array,
): Float64Array | undefined {
  const isOwn = hasOwnStart || startsAtRest === false;
  return isOwn ? Float64Array.from(frameRows(frames, track.frameCount, 0)) : undefined;
}

export class GivenData {
  readonly split: Split;
  private readonly run: TrainingRun;
  private readonly rig: Rig;
  private readonly pause: () => Promise<void>;

  constructor(run: TrainingRun, rig: Rig, pause: () => Promise<void>) {
    this.run = run;
    this.rig = rig;
    this.pause = pause;
    this.split = splitFrames(run.sequences, 'sequences');
  }

  async survey(sampleCount: number): Promise<Survey> {
    const { run, split } = this;
    const { cloth } = run;
    const stride = split.train.reduce((sum, { start, end }) => sum + end - start, 0) / sampleCount;
    const [mean, edgeLengths] = [new MeanShape(cloth), new EdgeLengths(cloth.mesh)];
    const measure = extremesOf(cloth.mesh);
    const sources: Source[] = [];
    const samples: Float32Array[] = [];
    for (const span of split.train) {
      const sequence = run.sequences[span.sequence];
      const { track } = sequence;
      const footage = this.footageOf(span.sequence);
      mean.add(track, footage.frames(0, track.frameCount), [span]);
      samples.push(...sampleShapes(this.rig, footage, [span], Math.max(stride, 1)));
      let [stretch, lowest] = [1, Infinity];
      for (let frame = span.start; frame < span.end; frame++) {
        const shape = footage.frames(frame, frame + 1);
        const extremes = measure(shape);
        [stretch, lowest] = [
          Math.max(stretch, extremes.stretch),
          Math.min(lowest, extremes.lowest),
        ];
        edgeLengths.add(shape);
      }
      const ownStart = ownStartOf(sequence, footage.frames(0, track.frameCount));
      // Our simulator cannot add to the frames of a material that it does not know.
      if (knowsMaterial(run)) sources.push({ track, ownStart, stretch, lowest });
      await this.pause();
    }
    return { sources, meanShape: mean.value, edgeLengths, samples };
  }

  async sequences(spans: readonly Span[], basis: ShapeBasis): Promise<ModalSequence[]> {
    const sequences: ModalSequence[] = [];
    for (const span of spans) {
      sequences.push(spanOf(toModal(this.rig, basis, this.footageOf(span.sequence)), span));
      await this.pause();
    }
    return sequences;
  }

  private footageOf(index: number): Footage {
    const sequence = this.run.sequences[index];
    const { frameCount } = sequence.track;
    const all = sequence.loadFrames();
    return {
      track: sequence.track,
      frameCount,
      frames: (start, end) => frameRows(all, frameCount, start, end),
    };
  }
}
