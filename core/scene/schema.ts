import { z } from 'zod';
import { InputError } from '../errors/input-error.ts';
import { upAxisOf } from '../formats/gltf-files.ts';
import { parseJson } from '../formats/json.ts';
import { materialSpecSchema } from '../materials/specs.ts';
import {
  MAX_BALL_RESOLUTION,
  MAX_SHEET_RESOLUTION,
  MAX_VERTICES,
  TSHIRT_RESOLUTION,
} from '../mesh/limits.ts';
import { cameraSchema, MAX_CAMERAS } from './camera.ts';
import {
  MAX_FRAMES,
  MAX_GRASPS,
  MAX_SEQUENCES,
  coordinateField,
  lengthField,
  nameField,
  pathField,
  scaleField,
  upField,
  vectorField,
} from './fields.ts';
import { variationSchema } from './motions/generator-specs.ts';
import { type MotionOf, fileMotionSchema, motionSchema, PICKS } from './motions/specs.ts';
import { observationsSchema } from './observations/specs.ts';
import { frictionField } from './obstacles/shapes.ts';
import { obstacleMotionsSchema, obstacleSchema } from './obstacles/specs.ts';
import { describeIssues } from './schema-errors.ts';
import { refuseBadStarts, startSchema } from './starts/specs.ts';

export type { Keyframe, Motion, MotionOf } from './motions/specs.ts';

const speedField = z.number().min(-100).max(100);

const holeSchema = z.strictObject({
  center: z.tuple([coordinateField, coordinateField]),
  radius: lengthField,
});

/** See `Placement`. */
const placement = { position: vectorField.optional(), rotation: vectorField.optional() };

export const meshSchema = z.discriminatedUnion('kind', [
  z
    .strictObject({
      kind: z.literal('file'),
      path: pathField,
      scale: scaleField,
      /** Where it is left out, the format's own: see `upAxisOf`. */
      up: upField.unwrap().optional(),
      /** Those to keep, as `inspectMesh` numbers the pieces of the whole file. */
      pieces: z.array(z.number().int().min(0)).min(1).max(MAX_VERTICES).optional(),
      /** About how many vertices to keep. */
      simplify: z.number().int().min(4).max(MAX_VERTICES).optional(),
      /** See `JoinOptions`. */
      dropBackFaces: z.boolean().optional(),
      sew: z.boolean().optional(),
      weld: z.number().min(0).max(1).optional(),
      ...placement,
    })
    .transform((mesh) => ({ ...mesh, up: mesh.up ?? upAxisOf(mesh.path) })),
  z.strictObject({
    kind: z.literal('sheet'),
    resolution: z.number().int().min(2).max(MAX_SHEET_RESOLUTION),
    size: lengthField.default(1),
    holes: z.array(holeSchema).max(100).optional(),
    /** Absent, the holes have the stepped rims of the squares that they remove. */
    roundHoles: z.boolean().optional(),
    ...placement,
  }),
  z.strictObject({
    kind: z.literal('ball'),
    resolution: z.number().int().min(1).max(MAX_BALL_RESOLUTION),
    radius: lengthField.default(0.5),
    ...placement,
  }),
  z.strictObject({
    kind: z.literal('tshirt'),
    resolution: z
      .number()
      .int()
      .min(TSHIRT_RESOLUTION.least)
      .max(TSHIRT_RESOLUTION.most)
      .default(TSHIRT_RESOLUTION.usual),
    size: lengthField.default(0.5),
    ...placement,
  }),
]);

const graspSchema = z
  .strictObject({
    name: nameField,
    /**
     * These count the vertices of the mesh file (or of the whole grid, for a sheet with holes),
     * before any repair. Vertex `v` of the loaded mesh is written here as `sourceVertex[v]`.
     */
    vertices: z.array(z.number().int().min(0)).min(1).max(MAX_VERTICES).optional(),
    /** In place of `vertices`: those of the placed rest shape that are within `radius` of it. */
    position: vectorField.optional(),
    radius: lengthField.optional(),
    /** `nearest`: on closing it takes the cloth within `radius`. Absent, it is `own`. */
    takes: z.enum(['own', 'nearest']).optional(),
    /** A person holds the cloth here, and not a robot. Only the window's picture depends on it. */
    hand: z.boolean().optional(),
  })
  .superRefine(({ vertices, position, radius }, context) => {
    const refuse = (key: string, message: string): void =>
      context.addIssue({ code: 'custom', path: [key], message });
    if (vertices && position) refuse('position', 'give either "vertices" or "position"');
    if (!vertices && !position)
      refuse('vertices', 'is missing. Give these, or a "position" and a "radius"');
    if (position && radius === undefined) refuse('radius', 'is missing');
  });

/** From `time` on, the grasp holds its vertices or does not, whatever the motion says. */
export const gripSchema = z.strictObject({
  grasp: nameField,
  time: z.number().min(0).max(1e6),
  closed: z.boolean(),
});

/** Frames that another simulator made. */
const recordingSchema = z.strictObject({
  path: pathField,
  /** Of a .npz file. */
  array: nameField.optional(),
  first: z.number().int().min(0).max(MAX_FRAMES).default(0),
  /** From one of the file's samples to the next. Absent, each sample is a frame. */
  framesPerSample: z.number().positive().optional(),
  /** These two are the mesh's, unless given. */
  scale: scaleField.unwrap().optional(),
  up: upField.unwrap().optional(),
  /** The scene's material is the one that made the frames, so the physics losses apply. */
  sameMaterial: z.boolean().default(false),
});

const sequenceSchema = z
  .strictObject({
    name: nameField,
    role: z.enum(['train', 'test']).default('train'),
    /** Counting frame 0, its start. */
    frames: z.number().int().min(1).max(MAX_FRAMES),
    start: startSchema.optional(),
    motion: motionSchema.optional(),
    grips: z.array(gripSchema).max(10_000).optional(),
    variation: variationSchema.optional(),
    recording: recordingSchema.optional(),
    observations: observationsSchema.optional(),
    obstacleMotions: obstacleMotionsSchema.optional(),
    /** From this frame on, the task is to keep the shape that the cloth has in it. The window shows how well. */
    keepShapeFrom: z.number().int().min(0).max(MAX_FRAMES).optional(),
  })
  .superRefine(({ motion, recording, variation }, context) => {
    const refuse = (message: string): void =>
      context.addIssue({ code: 'custom', path: ['motion'], message });
    if (recording && variation) {
      context.addIssue({
        code: 'custom',
        path: ['variation'],
        message: 'a recording cannot be varied',
      });
    }
    if (variation && PICKS.some((kind) => kind === motion?.kind))
      refuse('a variation would make it miss the cloth; change its "seed" instead');
    if (!motion && !recording) refuse('is missing');
    if (recording && motion && motion.kind !== 'still')
      refuse('a recording has its own; leave it out');
  })
  .transform((sequence) => ({
    ...sequence,
    motion: sequence.motion ?? { kind: 'still' as const },
  }));

function refuseRepeatedNames(items: { name: string }[], context: z.RefinementCtx): void {
  const seen = new Set<string>();
  for (const [at, { name }] of items.entries()) {
    if (seen.has(name)) {
      context.addIssue({ code: 'custom', path: [at, 'name'], message: `"${name}" is used twice` });
    }
    seen.add(name);
  }
}

export const sceneSchema = z.strictObject({
  mesh: meshSchema,
  material: materialSpecSchema,
  /** Absent, it is `euler`. */
  integrator: z.enum(['euler', 'accurate']).optional(),
  /** Absent, it is `rest`. */
  start: z.enum(['rest', 'settled']).optional(),
  frameRate: z.number().min(1).max(10_000).default(60),
  tolerance: z.number().min(1e-9).max(1).default(0.01),
  grasps: z.array(graspSchema).max(MAX_GRASPS).superRefine(refuseRepeatedNames).default([]),
  obstacles: z.array(obstacleSchema).max(64).default([]),
  selfCollision: z.boolean().default(false),
  /** Coulomb's coefficient between layers; 0 unless given. */
  selfFriction: frictionField.optional(),
  /** Metres. See `DEFAULT_THICKNESS`. */
  thickness: z.number().min(5e-4).max(0.1).optional(),
  /** m/s */
  wind: z.tuple([speedField, speedField, speedField]).optional(),
  cameras: z.array(cameraSchema).max(MAX_CAMERAS).superRefine(refuseRepeatedNames).optional(),
  sequences: z
    .array(sequenceSchema)
    .max(MAX_SEQUENCES)
    .superRefine(refuseRepeatedNames)
    .superRefine(refuseBadStarts)
    .default([]),
});

/** With its defaults filled. It is also a valid SceneInput. */
export type Scene = z.output<typeof sceneSchema>;
export type SceneInput = z.input<typeof sceneSchema>;
export type MeshSpec = z.output<typeof meshSchema>;
export type GraspSpec = z.output<typeof graspSchema>;
export type GripSpec = z.output<typeof gripSchema>;
export type RecordingSpec = z.output<typeof recordingSchema>;
export type RecordingInput = z.input<typeof recordingSchema>;
export type SequenceSpec = z.output<typeof sequenceSchema>;

export function parseScene(value: unknown, fileName?: string): Scene {
  const parsed = sceneSchema.safeParse(value, { reportInput: true });
  if (parsed.success) return parsed.data;
  throw new InputError(`${fileName ? `${fileName}: ` : ''}${describeIssues(parsed.error.issues)}.`);
}

export function parseFileMotion(value: unknown): MotionOf<'file'> {
  const parsed = fileMotionSchema.safeParse(value, { reportInput: true });
  if (parsed.success) return parsed.data;
  throw new InputError(`motion: ${describeIssues(parsed.error.issues)}.`);
}

export function parseSceneFile(bytes: Uint8Array, fileName: string): Scene {
  return parseScene(parseJson(bytes, fileName), fileName);
}
