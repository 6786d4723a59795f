// Makes one latent map off the page's thread, and then decodes its points on request.
import '../../no-eval.ts';
// DruidJS is under the LGPL, so it is served as the file that its authors publish.
import druidUrl from '@saehrimnir/druidjs?url';
import { latentMapWith, thinnedIndices } from '../../../core/metrics/latent-map.ts';
import { decodeModel } from '../../../core/runtime/model-file.ts';
import { type Direction, motionDirections } from '../../../core/scene/motions/direction.ts';
import { decodeTrack } from '../../../core/service/api/binary.ts';
import { ServiceClient } from '../../../core/service/api/client.ts';
import { type CodedFrame, FrameCoder, joined } from './frame-coder.ts';
import { type MapScore, mapScore, type ScoredFrame } from './map-score.ts';

export interface MapTask {
  /** The service's, with its token. */
  readonly address: string;
  readonly run: string;
  readonly sequences: readonly { name: string; frames: number; isTest: boolean }[];
  readonly mostPoints: number;
  /** Of the layout. The choice of frames, and so the score, is the same for every seed. */
  readonly seed: number;
}

export interface DecodeTask {
  readonly point: number;
  readonly reference: Float32Array;
}

export interface MapPoint {
  readonly sequence: string;
  readonly frame: number;
  readonly direction: Direction;
  /** From 0 to 1. */
  readonly x: number;
  readonly y: number;
}

export interface DrawnMap {
  /** By sequence, and then by frame. */
  readonly points: readonly MapPoint[];
  readonly frameCount: number;
  readonly score?: MapScore;
}

export interface MapProgress {
  readonly doing: string;
  readonly share: number;
}

export type MapReply =
  | ({ readonly kind: 'progress' } & MapProgress)
  | ({ readonly kind: 'drawn' } & DrawnMap)
  | ({ readonly kind: 'decoded'; readonly learned: Float32Array } & DecodeTask)
  | { readonly kind: 'failed'; readonly error: unknown };

const THINNING_SEED = 1;
const ENCODING_SHARE = 0.4;

let coder: FrameCoder;
const frames: (CodedFrame & ScoredFrame & { sequence: string })[] = [];

const reply = (message: MapReply): void => postMessage(message);

async function draw({ address, run, sequences, mostPoints, seed }: MapTask): Promise<DrawnMap> {
  const service = new ServiceClient(address);
  const model = decodeModel(new Uint8Array(await service.get('model', { run })));
  coder = new FrameCoder(model);
  const frameCount = sequences.reduce((sum, each) => sum + each.frames, 0);
  const kept = thinnedIndices(frameCount, mostPoints, THINNING_SEED);
  let start = 0;
  for (const { name: sequence, frames: length, isTest } of sequences) {
    const share = (ENCODING_SHARE * start) / frameCount;
    reply({ kind: 'progress', doing: `Encoding ${sequence}`, share });
    const track = decodeTrack(await service.get('track', { sequence }));
    const directions = motionDirections(track, model);
    const coded = await coder.encode(
      track,
      async (first, count) =>
        new Float32Array(await service.get('frames', { sequence, first, count })),
      kept.map((index) => index - start).filter((frame) => frame >= 0 && frame < length),
    );
    frames.push(
      ...coded.map((each) => ({ ...each, sequence, isTest, direction: directions[each.frame] })),
    );
    start += length;
  }

  const druid = await import(/* @vite-ignore */ druidUrl);
  let told = 0;
  const layout = latentMapWith(druid, joined(frames.map(({ latent }) => latent)), coder.dimension, {
    seed,
    maxPoints: mostPoints,
    onProgress(done) {
      if (done < told + 0.05) return;
      told = done;
      const share = ENCODING_SHARE + (1 - ENCODING_SHARE) * done;
      reply({ kind: 'progress', doing: 'Laying out the points', share });
    },
  });
  const points = frames.map(({ sequence, frame, direction }, at) => {
    const [x, y] = layout.points.subarray(2 * at);
    return { sequence, frame, direction, x, y };
  });
  return { points, frameCount, score: mapScore(frames) };
}

async function answer(task: MapTask | DecodeTask): Promise<MapReply> {
  if ('run' in task) return { kind: 'drawn', ...(await draw(task)) };
  return { kind: 'decoded', ...task, learned: coder.decode(frames[task.point], task.reference) };
}

addEventListener('message', ({ data }: MessageEvent<MapTask | DecodeTask>) => {
  answer(data).then(reply, (error: unknown) => reply({ kind: 'failed', error }));
});
