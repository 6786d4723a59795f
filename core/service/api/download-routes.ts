// These come as attachments, so a link to `client.url(…)` downloads them.
import { z } from 'zod';
import { route } from './route.ts';

const name = z.string().min(1).max(200);

export const DOWNLOAD_ROUTES = {
  /** The bytes for `LearnedCloth.load`. */
  model: route('get', z.strictObject({ run: name })).replies<ArrayBuffer>(),
  /** A .npy of the reference frames or, given a run, of its rollout on the sequence's motion. */
  sequenceFile: route(
    'get',
    z.strictObject({ sequence: name, run: name.optional() }),
  ).replies<ArrayBuffer>(),
};
