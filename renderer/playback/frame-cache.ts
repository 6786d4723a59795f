const CHUNK_BYTES = 2 ** 20;
const KEPT_CHUNKS = 64;

/** Gives [frame, vertex, 3], with fewer frames than `count` where no more are stored. */
export type LoadFrames = (first: number, count: number) => Promise<Float32Array>;

interface Chunk {
  /** How many frames were asked for. A sequence that is being simulated gains more. */
  readonly count: number;
  readonly values: Promise<Float32Array>;
}

/** A sequence's frames, loaded a chunk at a time, so that a long one is never in memory whole. */
export class FrameCache {
  private readonly load: LoadFrames;
  private readonly frameSize: number;
  private readonly chunkFrames: number;
  /** Least recently used first. */
  private readonly chunks = new Map<number, Chunk>();

  constructor(vertexCount: number, load: LoadFrames) {
    this.load = load;
    this.frameSize = 3 * vertexCount;
    this.chunkFrames = Math.ceil(CHUNK_BYTES / (4 * this.frameSize));
  }

  /** @param stored How many frames the sequence has by now. */
  async frame(frame: number, stored: number): Promise<Float32Array | undefined> {
    if (frame >= stored) return undefined;
    const offset = frame % this.chunkFrames;
    const chunk = this.chunkWith(frame, stored);
    const next = frame - offset + this.chunkFrames;
    // Playback runs on into the next chunk.
    if (next < stored && 2 * offset >= this.chunkFrames) this.chunkWith(next, stored);
    const values = (await chunk.values).subarray(offset * this.frameSize);
    return values.length < this.frameSize ? undefined : values.subarray(0, this.frameSize);
  }

  private chunkWith(frame: number, stored: number): Chunk {
    const first = frame - (frame % this.chunkFrames);
    let chunk = this.chunks.get(first);
    if (!chunk || frame >= first + chunk.count) {
      const count = Math.min(this.chunkFrames, stored - first);
      chunk = { count, values: this.load(first, count) };
      chunk.values.catch(() => this.chunks.delete(first));
    }
    this.chunks.delete(first);
    this.chunks.set(first, chunk);
    const [oldest] = this.chunks.keys();
    if (this.chunks.size > KEPT_CHUNKS) this.chunks.delete(oldest);
    return chunk;
  }
}
