import { z } from 'zod';
import { InputError } from '../errors/input-error.ts';
import { decodeSafetensors, encodeSafetensors } from '../formats/safetensors.ts';
import { materialSchema } from '../materials/material.ts';
import { hasAir } from '../materials/parameters.ts';
import { triangleAreas } from '../mesh/measure.ts';
import { meshEdges } from '../mesh/topology.ts';
import { MAX_GRASPS } from '../scene/fields.ts';
import type { Obstacle } from '../scene/obstacles/obstacle.ts';
import { frictionField, shapeSchema } from '../scene/obstacles/shapes.ts';
import { POSE_SIZE } from '../scene/pose.ts';
import { controlCount } from './control-tracker.ts';
import { kindOf } from './dynamics/latent-dynamics.ts';
import { DYNAMICS_KINDS, type DynamicsKindName } from './dynamics/registry.ts';
import { type KnownShapes, type Model, MOST_FOLD_PASSES, shapeDimensions } from './model.ts';
import { checkVertices, damaged, SUBJECT, TensorReader } from './tensor-reader.ts';
import { TensorWriter } from './tensor-writer.ts';

const FORMAT = 'selvage-model';
export const MODEL_FORMAT_VERSION = 2;

/** A player takes this many steps a second, so a file must not ask for any number. */
const MAX_FRAME_RATE = 10_000;

/** The kind of a file that names none. */
const DEFAULT_DYNAMICS = 'mlp';

const index = z.number().int().nonnegative();
const amount = z.number().nonnegative();
const obstacleSchema = z.object({ shape: shapeSchema, friction: frictionField });
const descriptionSchema = z.object({
  thickness: amount.default(0),
  obstacles: z.array(obstacleSchema).default([]),
  anchor: index.optional(),
  frameRate: z.number().min(1).max(MAX_FRAME_RATE),
  material: materialSchema.optional(),
  integrator: z.literal('accurate').optional(),
  dynamics: z.enum(Object.keys(DYNAMICS_KINDS) as DynamicsKindName[]).default(DEFAULT_DYNAMICS),
  features: z.enum(['acap', 'positions']),
  frame: z.enum(['grasps', 'world']),
  grasps: z.array(z.object({ name: z.string(), vertices: z.array(index).min(1) })).max(MAX_GRASPS),
  folds: z
    .object({
      tie: z.number().min(1e-7).max(1e3),
      memory: amount.max(1),
      passes: index.max(MOST_FOLD_PASSES),
    })
    .optional(),
  training: z.record(z.string(), z.union([z.string(), z.number()])),
});

/** A file has the oldest version that can hold it, so that older runtimes play all that they can. */
function leastVersion({ material, dynamics, startShape, folds, grasps }: Model): number {
  const isNewMaterial = material && (material.model === 'shell' || hasAir(material));
  const isNewRig = startShape || folds || grasps.length === 0;
  return isNewMaterial || isNewRig || dynamics.kind !== DEFAULT_DYNAMICS ? 2 : 1;
}

/** A model as one self-describing safetensors file. */
export function encodeModel(model: Model): Uint8Array {
  const { mesh, embedding, dynamics, restLatent, meanShape, warp, startShape, ...rest } = model;
  const { folds, knownShapes, ...description } = rest;
  const file = new TensorWriter();
  file.mesh('mesh', mesh);
  const obstacles = model.obstacles.map(({ shape, friction, poses }, at) => {
    file.put(`obstacles.${at}.poses`, Float64Array.from(poses), POSE_SIZE);
    if (shape.kind === 'mesh') file.mesh(`obstacles.${at}`, shape.mesh);
    return { shape: { ...shape, mesh: undefined }, friction };
  });
  if (warp) file.put('warp', warp, 3);
  if (startShape) file.put('startShape', startShape, 3);
  if (folds) file.put('folds.lengths', folds.lengths, 2);
  if (knownShapes) {
    file.put('knownShapes.scales', knownShapes.scales);
    file.put('knownShapes.centres', knownShapes.centres, restLatent.length);
    file.put('knownShapes.radii', knownShapes.radii);
  }
  file.put('meanShape', meanShape, 3);
  file.put('restLatent', restLatent);
  file.put('embedding.mean', embedding.mean);
  file.put('embedding.basis', embedding.basis, embedding.mean.length);
  embedding.convolutions.forEach(({ mixing, encoding, decoding }, at) => {
    file.put(`embedding.convolutions.${at}.mixing`, mixing, 9, 9);
    file.put(`embedding.convolutions.${at}.encoding`, encoding, 9);
    file.put(`embedding.convolutions.${at}.decoding`, decoding, 9);
  });
  file.layers('embedding.expansion', embedding.expansion);
  kindOf(dynamics).save(dynamics, file);
  file.put('dynamics.latentBounds', dynamics.latentBounds, dynamics.latentBounds.length / 2);
  file.put('dynamics.controlBounds', dynamics.controlBounds, dynamics.controlBounds.length / 2);
  const metadata = {
    format: FORMAT,
    version: String(leastVersion(model)),
    units: 'metres and seconds; right-handed, Z up',
    description: JSON.stringify({
      ...description,
      obstacles,
      folds: folds && { ...folds, lengths: undefined },
      ...(dynamics.kind !== DEFAULT_DYNAMICS && { dynamics: dynamics.kind }),
    }),
  };
  return encodeSafetensors({ metadata, tensors: file.tensors });
}

/** Checks every size and index, since the kernels check none. */
export function decodeModel(bytes: Uint8Array): Model {
  const { metadata, tensors } = decodeSafetensors(bytes, SUBJECT);
  const description = readDescription(metadata);
  const file = new TensorReader(tensors);
  const mesh = file.mesh('mesh');
  const vertices = mesh.positions.length / 3;
  checkVertices(
    [description.anchor ?? 0, ...description.grasps.flatMap((grasp) => grasp.vertices)],
    mesh.positions,
  );
  const obstacles = description.obstacles.map((obstacle, at) =>
    readObstacle(file, `obstacles.${at}`, obstacle),
  );
  const rig = { ...description, mesh, obstacles };
  const isLoose = description.grasps.length === 0 && description.anchor === undefined;
  if (isLoose) throw damaged('it has neither a grasp nor an anchor');
  const isAcap = description.features === 'acap';
  if (isAcap && triangleAreas(mesh).includes(0))
    throw damaged('a triangle of its mesh has no area');
  const featureSize = (isAcap ? 9 : 3) * vertices;
  const restLatent = file.floats('restLatent', undefined);
  const latent = restLatent.length;
  const controls = controlCount(rig);
  const ofShape = shapeDimensions(rig, latent);
  const basis = file.floats('embedding.basis', undefined, featureSize);
  const width = basis.length / featureSize;
  if (ofShape < 1 || width < ofShape) throw damaged('its basis does not fit its latent vector');
  const convolutions = file.list('embedding.convolutions', 'mixing').map((name) => ({
    mixing: file.floats(`${name}.mixing`, 2, 9, 9),
    encoding: file.floats(`${name}.encoding`, 2, 9),
    decoding: file.floats(`${name}.decoding`, 2, 9),
  }));
  if (!isAcap && convolutions.length > 0) throw damaged('it convolves plain positions');
  return {
    ...rig,
    restLatent,
    warp: tensors.has('warp')
      ? file.read(Float64Array, 'warp', mesh.triangles.length / 3, 3)
      : undefined,
    startShape: tensors.has('startShape')
      ? file.read(Float64Array, 'startShape', vertices, 3)
      : undefined,
    folds: description.folds && {
      ...description.folds,
      lengths: file.floats('folds.lengths', meshEdges(mesh).length / 2, 2),
    },
    knownShapes: tensors.has('knownShapes.radii') ? readKnownShapes(file, latent) : undefined,
    meanShape: file.floats('meanShape', vertices, 3),
    embedding: {
      mean: file.floats('embedding.mean', featureSize),
      convolutions,
      basis,
      expansion: file.layers('embedding.expansion', ofShape, width),
    },
    dynamics: {
      ...DYNAMICS_KINDS[description.dynamics].load(file, { latent, controls }),
      latentBounds: file.floats('dynamics.latentBounds', 2, latent),
      controlBounds: file.floats('dynamics.controlBounds', 2, controls),
    },
  };
}

function readKnownShapes(file: TensorReader, latent: number): KnownShapes {
  const radii = file.floats('knownShapes.radii', undefined);
  const centres = file.floats('knownShapes.centres', radii.length, latent);
  return { scales: file.floats('knownShapes.scales', latent), centres, radii };
}

function readObstacle(
  file: TensorReader,
  name: string,
  { shape, friction }: z.infer<typeof obstacleSchema>,
): Obstacle {
  const poses = [...file.read(Float64Array, `${name}.poses`, undefined, POSE_SIZE)];
  return {
    shape: shape.kind === 'mesh' ? { ...shape, mesh: file.mesh(name) } : shape,
    friction,
    poses,
  };
}

function readDescription(metadata: Record<string, string>): z.infer<typeof descriptionSchema> {
  if (metadata.format !== FORMAT) throw new InputError('This file is not a Selvage model.');
  const known = Array.from({ length: MODEL_FORMAT_VERSION }, (_, at) => String(at + 1));
  if (!known.includes(metadata.version)) {
    throw new InputError(
      `${SUBJECT} has format version ${metadata.version}, and this release reads up to ` +
        `${MODEL_FORMAT_VERSION}. Update Selvage to open it.`,
    );
  }
  try {
    return descriptionSchema.parse(JSON.parse(metadata.description));
  } catch {
    throw damaged('its description cannot be read');
  }
}
