import { Workspace } from '../../core/kernels/workspace.ts';
import {
  encodeSequence,
  frameRows,
  prepareSequence,
} from '../../core/learn/data/prepared-sequence.ts';
import { thinnedIndices } from '../../core/metrics/latent-map.ts';
import { retrievalScores } from '../../core/metrics/retrieval.ts';
import { FeatureSpace } from '../../core/runtime/feature-space.ts';
import { decodeModel } from '../../core/runtime/model-file.ts';
import { motionDirections } from '../../core/scene/motions/direction.ts';
import { decodeTrack } from '../../core/service/api/binary.ts';
import type { BuiltService } from './built-service.ts';

/** The scores that the latent map should show, from frames encoded as training encodes them. */
export async function expectedMapScores(service: BuiltService, run: string, points: number) {
  const { client } = service;
  const model = decodeModel(new Uint8Array(await client.get('model', { run })));
  const space = new FeatureSpace(new Workspace(), model, model.features);
  const all: { role: string; label: string; latent: number[] }[] = [];
  for (const { name: sequence, role, frames: count } of (await service.project()).scene.sequences) {
    const track = decodeTrack(await client.get('track', { sequence }));
    const stored = new Float32Array(await client.get('frames', { sequence, first: 0, count }));
    const prepared = prepareSequence(space, model, track, Float64Array.from(stored));
    const latents = encodeSequence(
      space,
      model,
      model.embedding,
      model.restLatent.length,
      prepared,
    );
    for (const [frame, label] of motionDirections(track, model).entries()) {
      all.push({ role, label, latent: [...frameRows(latents, count, frame)] });
    }
  }
  const kept = thinnedIndices(all.length, points, 1).map((index) => all[index]);
  const [queries, gallery] = ['test', 'train'].map((wanted) => {
    const frames = kept.filter(({ role, label }) => role === wanted && label !== 'still');
    const vectors = Float32Array.from(frames.flatMap(({ latent }) => latent));
    return { vectors, labels: frames.map(({ label }) => label) };
  });
  return retrievalScores(queries, { gallery });
}
