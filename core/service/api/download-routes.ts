// These come as attachments, so a link to `client.url(…)` downloads them.
import { z } from 'zod';
import { idsOf, MODEL_FORMATS, SEQUENCE_FORMATS, TABLES } from '../../export/formats.ts';
import type { ModelSupport } from '../../export/model-support.ts';
import { route } from './route.ts';

const name = z.string().min(1).max(200);
/** Reference frames or, given a run, its rollouts on the same motions. */
const frames = {
  run: name.optional(),
  format: z.enum(idsOf(SEQUENCE_FORMATS)).optional(),
  /** The mesh file's own vertices, faces, UVs, units and axes. */
  originalMesh: z.stringbool().optional(),
};

export const DOWNLOAD_ROUTES = {
  /** By default, the bytes for `LearnedCloth.load`. */
  model: route(
    'get',
    z.strictObject({
      run: name,
      format: z.enum(idsOf(MODEL_FORMATS)).optional(),
      folds: z.stringbool().optional(),
    }),
  ).replies<ArrayBuffer>(),
  /** By default a .npy. A format of several files comes as a .zip. */
  sequenceFile: route('get', z.strictObject({ sequence: name, ...frames })).replies<ArrayBuffer>(),
  /** A .zip of every sequence, by default as .npz. */
  datasetFile: route('get', z.strictObject(frames)).replies<ArrayBuffer>(),
  /** No attachment: what will not work with a `sequenceFile` or, given no sequence, a `datasetFile`. */
  exportWarnings: route(
    'get',
    z.strictObject({ sequence: name.optional(), ...frames }).omit({ run: true }),
  ).replies<string[]>(),
  /** No attachment: what each format can carry of the model. */
  modelSupport: route('get', z.strictObject({ run: name })).replies<ModelSupport>(),
  /** No attachment: whether the model does no better than a rival. */
  modelWarnings: route('get', z.strictObject({ run: name })).replies<string[]>(),
  /** A .csv of the grasps' poses in each frame. */
  poseTable: route('get', z.strictObject({ sequence: name })).replies<ArrayBuffer>(),
  /** A .csv. */
  runTable: route(
    'get',
    z.strictObject({ run: name, table: z.enum(idsOf(TABLES)) }),
  ).replies<ArrayBuffer>(),
};
