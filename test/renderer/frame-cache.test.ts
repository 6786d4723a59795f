import { describe, expect, it } from 'vitest';
import { FrameCache } from '../../renderer/playback/frame-cache.ts';

const VERTICES = 4225;

/** Every value of a frame is its number. */
function numberedFrames() {
  const loaded: number[] = [];
  const cache = new FrameCache(VERTICES, async (first, count) => {
    const values = new Float32Array(count * 3 * VERTICES);
    for (let at = 0; at < count; at++) {
      values.fill(first + at, at * 3 * VERTICES, (at + 1) * 3 * VERTICES);
      loaded.push(first + at);
    }
    return values;
  });
  return { cache, loaded };
}

describe('FrameCache', () => {
  it('scrubs a long sequence without loading it whole', async () => {
    const { cache, loaded } = numberedFrames();
    for (const frame of [0, 2399, 1200, 1201, 0]) {
      expect(await cache.frame(frame, 2400)).toEqual(new Float32Array(3 * VERTICES).fill(frame));
    }
    expect(loaded.length).toBeLessThan(150);
    expect(new Set(loaded).size).toBe(loaded.length);
  });

  it('finds frames that were stored after their chunk was read', async () => {
    const { cache } = numberedFrames();
    await cache.frame(1, 2);
    expect(await cache.frame(3, 2)).toBeUndefined();
    expect((await cache.frame(3, 5))?.[0]).toBe(3);
  });

  it('lets go of chunks that were not used for long', async () => {
    const { cache, loaded } = numberedFrames();
    for (let frame = 0; frame < 2400; frame += 10) await cache.frame(frame, 2400);
    await cache.frame(0, 2400);
    expect(loaded.filter((frame) => frame === 0)).toHaveLength(2);
  });
});
