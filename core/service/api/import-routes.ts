// The routes behind the dialogs that bring files in.
import { z } from 'zod';
import type { TablePreview } from '../../formats/table.ts';
import type { MeshReport } from '../../mesh/inspect.ts';
import type { MotionPreview } from '../../scene/motions/file-preview.ts';
import { route } from './route.ts';
import type { ProjectState } from './types.ts';

const name = z.string().min(1).max(200);
const wholeNumber = z.coerce.number<number>().int().min(0);
const scale = z.coerce.number<number>().positive().optional();
const up = z.enum(['y', 'z']).optional();
const flag = z.union([z.boolean(), z.stringbool()]).optional();

const meshChoice = z.strictObject({
  fileName: name,
  /** Such as "0,2". */
  pieces: z
    .string()
    .regex(/^\d+(,\d+)*$/, 'give whole numbers with commas between')
    .optional(),
  simplify: wholeNumber.min(4).optional(),
  dropBackFaces: flag,
  sew: flag,
  /** Metres, of which one of the file's units is `scale`. */
  weld: z.coerce.number<number>().min(0).optional(),
  scale,
});

export const IMPORT_ROUTES = {
  /** In the file's own units and axes. */
  inspectMesh: route('upload', meshChoice).replies<MeshReport>(),
  /** The mesh that `inspectMesh` reports on. See `decodeMesh`. */
  previewMesh: route('upload', meshChoice).replies<ArrayBuffer>(),
  /** Opens the new project. */
  createFromMesh: route(
    'upload',
    meshChoice.extend({ name: name.optional(), up }),
  ).replies<ProjectState>(),

  /** Neither of these stores the file. */
  previewTable: route('upload', z.strictObject({ fileName: name })).replies<TablePreview>(),
  /** `motion` is a file motion as JSON. The upload stands for the file at its `path`. */
  previewMotion: route('upload', z.strictObject({ motion: z.string() })).replies<MotionPreview>(),

  /** Adds another simulator's frames as a sequence. Numbered OBJ files come in a zip. */
  importSequence: route(
    'upload',
    z.strictObject({
      fileName: name,
      name: name.optional(),
      role: z.enum(['train', 'test']).optional(),
      first: wholeNumber.optional(),
      frames: wholeNumber.optional(),
      framesPerSample: z.coerce.number<number>().positive().optional(),
      array: name.optional(),
      scale,
      up,
      sameMaterial: flag,
    }),
  ).replies<ProjectState>(),
};
