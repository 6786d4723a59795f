// A PC2 file may hold several samples for each frame, or a sample for only every few frames.
import { checkCacheSize, type FrameCache } from './frame-cache.ts';

/** Rounding in float32 leaves a rate such as 0.1 or 1/3 about this far from the one meant. */
const RATE_ROUNDING = 1e-6;

/** Where a frame falls among the samples. */
function sampleAt(frame: number, framesPerSample: number): number {
  const place = frame / framesPerSample;
  return Math.abs(place - Math.round(place)) <= RATE_ROUNDING * place ? Math.round(place) : place;
}

/** One sample for each frame. A frame between two samples is interpolated linearly. */
export function resampleFrames(
  samples: FrameCache,
  framesPerSample: number | undefined,
  fileName: string,
): FrameCache {
  if (framesPerSample === undefined || framesPerSample === 1) return samples;
  const { vertexCount, frameRate } = samples;
  const lastSample = samples.frameCount - 1;
  const nearest = Math.round(lastSample * framesPerSample);
  const frameCount = sampleAt(nearest, framesPerSample) <= lastSample ? nearest + 1 : nearest;
  checkCacheSize(12 * frameCount * vertexCount, `${fileName}, with the frames between its samples`);
  return {
    frameCount,
    vertexCount,
    frameRate: frameRate && frameRate * framesPerSample,
    coordinate(frame, vertex, axis) {
      const place = sampleAt(frame, framesPerSample);
      const before = Math.floor(place);
      const start = samples.coordinate(before, vertex, axis);
      if (place === before) return start;
      return start + (place - before) * (samples.coordinate(before + 1, vertex, axis) - start);
    },
  };
}

export function describeSampling(framesPerSample: number): string {
  const rounded = (value: number): number => Number(value.toPrecision(4));
  return framesPerSample < 1
    ? `it has ${rounded(1 / framesPerSample)} samples for each frame`
    : `it has one sample for every ${rounded(framesPerSample)} frames`;
}

/** What `resampleFrames` does to a file, where it does anything. */
export function resamplingWarning(
  framesPerSample: number | undefined,
  fileName: string,
): string | undefined {
  if (framesPerSample === undefined || framesPerSample === 1) return undefined;
  const effect = Number.isInteger(sampleAt(1, framesPerSample))
    ? 'the samples between frames are left out'
    : 'the frames between samples are interpolated, and are less accurate than simulated ones';
  return `${fileName}: ${describeSampling(framesPerSample)}, so ${effect}.`;
}
