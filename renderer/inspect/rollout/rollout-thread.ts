import type { RolloutFrames, RolloutMotion, RolloutReply, RolloutTask } from './rollout-worker.ts';

/** A model's rollouts in a web worker, so that the page only draws them. */
export class RolloutThread {
  private readonly worker = new Worker(new URL('./rollout-worker.ts', import.meta.url), {
    type: 'module',
  });
  /** For the tasks that the worker has not answered yet, oldest first. */
  private readonly waiting: ((reply?: RolloutReply) => void)[] = [];
  private motion?: RolloutMotion;
  private failure?: RolloutReply;

  constructor(modelFile: ArrayBuffer) {
    this.worker.onmessage = ({ data }: MessageEvent<RolloutReply>) => this.waiting.shift()?.(data);
    this.worker.onerror = ({ message }) => {
      this.failure = { error: new Error(message || "The model's player could not be loaded.") };
      this.dispose();
    };
    this.worker.postMessage(modelFile);
  }

  /**
   * So many frames, up to the one that is wanted or, if that is far ahead, up to one on the way to it.
   * Undefined if the thread is disposed meanwhile.
   */
  async towards(
    motion: RolloutMotion,
    frame: number,
    count: number,
  ): Promise<RolloutFrames | undefined> {
    const task: RolloutTask = { frame, count, motion: motion === this.motion ? undefined : motion };
    this.motion = motion;
    this.worker.postMessage(task);
    const reply =
      this.failure ??
      (await new Promise<RolloutReply | undefined>((answer) => this.waiting.push(answer)));
    if (!reply || !('error' in reply)) return reply;
    this.motion = undefined;
    throw reply.error;
  }

  dispose(): void {
    this.worker.terminate();
    for (const answer of this.waiting.splice(0)) answer(this.failure);
  }
}
